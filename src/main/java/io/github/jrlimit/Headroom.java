package io.github.jrlimit;

import io.github.jrlimit.internal.base.ByteSizes;
import java.util.Objects;

/**
 * How much of a resource is left under the bound that will stop the process first; see {@link
 * ResourceLimits#headroom(Resource)}. The figures are in the resource's {@linkplain Resource#unit()
 * unit}.
 *
 * @param resource the resource
 * @param used the use that this bound counts, which for a shared bound includes other processes'
 * @param capacity the most that this bound allows
 * @param source where the bound is set: {@code RLIMIT_NOFILE} and the like for a soft limit, a
 *     sysctl's name, or the path of a cgroup's file
 * @since 0.3.0
 */
public record Headroom(Resource resource, long used, long capacity, String source) {
  /**
   * Makes a headroom, as a test of code that handles one may need to.
   *
   * @param resource the resource
   * @param used the use that the bound counts
   * @param capacity the most that the bound allows
   * @param source where the bound is set
   * @throws IllegalArgumentException if a figure is negative
   */
  public Headroom {
    Objects.requireNonNull(resource, "resource");
    Objects.requireNonNull(source, "source");
    if (used < 0 || capacity < 0) {
      throw new IllegalArgumentException(
          "used is %s and capacity is %s: write 0 or more for each".formatted(used, capacity));
    }
  }

  /** {@return how much more can be used, which is never negative} */
  public long remaining() {
    return Math.max(0, capacity - used);
  }

  /**
   * Tells how full the bound is. It is 1 for a capacity of 0, and above 1 where a limit was lowered
   * below its use.
   *
   * @return the use divided by the capacity
   */
  public double fractionUsed() {
    return capacity == 0 ? 1 : (double) used / capacity;
  }

  /** {@return one line for people, such as "NOFILE (open files): 9 of 1024 used, set by ..."} */
  @Override
  public String toString() {
    return "%s (%s): %s of %s used, set by %s"
        .formatted(resource, whatIsCounted(), amount(used), amount(capacity), source);
  }

  private String whatIsCounted() {
    if (resource != Resource.NPROC) {
      return resource.description();
    }
    // RLIMIT_NPROC counts threads on Linux and processes elsewhere, and a value knows no system.
    // The other bounds on NPROC that have a count are those of Linux, on the threads of all users.
    return source.equals("RLIMIT_NPROC") ? "the user's processes or threads" : "threads";
  }

  private String amount(long figure) {
    return switch (resource.unit()) {
      case BYTES -> ByteSizes.rounded(figure);
      case SECONDS -> figure + " s"; // One unit for both figures, so that they compare at a glance.
      case MICROSECONDS -> figure + " us";
      case COUNT, PRIORITY -> Long.toString(figure);
    };
  }
}
