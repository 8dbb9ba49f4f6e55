package io.github.jrlimit.internal.kernel;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.Optional;
import java.util.OptionalLong;

/** What one kernel does with the limits that it is given, whichever process they are for. */
public interface Rules {
  boolean supports(Resource resource);

  /** The system's bound on the limit itself; empty if there is none, or it cannot be read. */
  Optional<Cap.Ceiling> ceiling(Resource resource);

  /** The largest finite limit that does not overflow in the kernel and so kill the process. */
  long largestSafe(Resource resource);

  /**
   * The lowest soft limit that allows all there is. It is empty, for unlimited, except for the two
   * priorities of Linux, NICE and RTPRIO.
   */
  OptionalLong softThatAllowsAll(Resource resource);

  /** Whether NPROC counts each thread, and not only each process. */
  boolean nprocCountsThreads();

  /** Whether the kernel takes a limit of 0 to mean that there is none. */
  boolean zeroIsUnlimited(Resource resource);

  /** Whether the kernel misreads this soft limit, and so allows no use at all. */
  boolean blocksAllUse(Resource resource, RawLimit limit);

  /** Whether a write that succeeds may leave another limit in force than the one written. */
  boolean mayAlter(Resource resource, RawLimit written);

  /** The soft limit as the kernel means it, where empty is unlimited. */
  default OptionalLong meaningOfSoft(Resource resource, Limit limit) {
    boolean isZero = limit.soft().isPresent() && limit.soft().getAsLong() == 0;
    return isZero && zeroIsUnlimited(resource) ? OptionalLong.empty() : limit.soft();
  }
}
