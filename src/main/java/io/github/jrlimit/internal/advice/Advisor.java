package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.ByteSizes;
import io.github.jrlimit.internal.check.HeldByOthers;
import io.github.jrlimit.internal.kernel.Cap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Knows the tools of one system, and where a process ran when it was checked. It is a value that
 * reads nothing more, so equal advisors give the same steps, even after the process has ended.
 */
public interface Advisor {
  /** The steps that carry out a plan, in the order in which to take them. */
  List<Step> steps(Plan plan);

  /** Words for a start script that sets a limit again, which overrules any step that raises one. */
  String overrulingScript();

  /** What keeps a cap from rising as far as its setting could go, if anything does. */
  Optional<Barrier> barrier(Cap cap);

  /** A few words for what the resource counts on this system. */
  default String describe(Resource resource) {
    return resource.description();
  }

  /** Whether the user may have processes that this one cannot see, as outside a container. */
  boolean hidesOtherProcesses();

  /** The most that the user's other processes can hold of a limit, where they cannot be counted. */
  default OptionalLong mostHeldOutOfSight(HeldByOthers held) {
    return OptionalLong.empty();
  }

  /**
   * The most that a cap can allow on this machine.
   *
   * @param reason ends the sentence "So much is impossible, as"
   */
  record Barrier(long most, String reason) {
    /** A system takes any number for its cap on locked memory, but needs some memory itself. */
    public static Barrier ofLockedMemory(long machineBytes) {
      return new Barrier(
          machineBytes - machineBytes / 10,
          "the machine has "
              + ByteSizes.rounded(machineBytes)
              + " of memory, and the system needs a part of that");
    }
  }
}
