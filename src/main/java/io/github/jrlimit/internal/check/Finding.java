package io.github.jrlimit.internal.check;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Cap;
import java.util.List;
import java.util.Optional;

/**
 * A need that is not met, and all that is in the way. It is taken at once, as the process may end.
 *
 * @param process "this process", or "process 4242"
 * @param limitIsLow whether the soft limit is in the way
 * @param lowCaps the caps that are in the way; if the limit is low, perhaps its ceiling too
 * @param ceiling the system's bound on the limit itself, whether or not it is in the way
 * @param largestSafe the largest finite limit that does not overflow in the kernel
 */
public record Finding(
    String process,
    Need need,
    Allowance allowance,
    boolean limitIsLow,
    List<Cap> lowCaps,
    HeldByOthers heldByOthers,
    Optional<Cap.Ceiling> ceiling,
    long largestSafe) {
  public Resource resource() {
    return need.resource();
  }
}
