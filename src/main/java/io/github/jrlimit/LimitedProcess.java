package io.github.jrlimit;

import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.launch.ChildStarter;
import io.github.jrlimit.internal.launch.Launchers;
import io.github.jrlimit.internal.platform.Platform;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;

/**
 * Starts a program under limits that hold from its first instruction.
 *
 * {@snippet :
 * Map<Resource, Limit> limits = LimitFormat.parseAll("cpu=2:3, fsize=8M, core=0");
 * Process process = LimitedProcess.start(new ProcessBuilder("./solution"), limits);
 * }
 */
public final class LimitedProcess {
  private LimitedProcess() {}

  /**
   * Does what {@link ProcessBuilder#start} does, with the given limits in force, soft and hard, and
   * all others inherited. Neither the builder nor the JVM's own limits change. On return the child
   * is the program itself, under its limits, or has ended.
   *
   * <p>A system program sets the limits on itself and then becomes the child, so the pid and exit
   * status are the child's own. That launcher is util-linux's {@code prlimit} where it serves, and
   * otherwise a shell. A shell interprets none of the caller's text, but may add or change the
   * variables {@code PWD}, {@code SHLVL} and {@code _}. What a launcher cannot do exactly is
   * refused, never rounded or dropped; but QEMU's user mode ignores AS, DATA and STACK.
   *
   * @param builder the command, environment, directory and redirects
   * @param limits the child's limits
   * @return the child
   * @throws IOException if the program is missing or not executable, or a limit cannot be applied
   *     exactly; the program has not run
   * @throws IllegalArgumentException if a CPU limit is so large that it would overflow in the
   *     kernel
   * @throws IndexOutOfBoundsException if the command is empty
   * @throws UnsupportedOperationException if the system lacks one of the resources
   */
  public static Process start(ProcessBuilder builder, Map<Resource, Limit> limits)
      throws IOException {
    Objects.requireNonNull(builder, "builder");
    Objects.requireNonNull(limits, "limits");
    Platform platform = Host.platform();
    Launchers system = platform.launchers();
    return new ChildStarter(platform.ownLimits(), platform::reach, system, limits)
        .start(builder, system.candidates(builder.environment()));
  }
}
