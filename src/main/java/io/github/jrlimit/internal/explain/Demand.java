package io.github.jrlimit.internal.explain;

/**
 * What a failed call wanted of one resource, in that resource's unit.
 *
 * @param size what it asked for; or what such a call usually does, if the failure does not say
 * @param leeway how much more may be left of a bound that has refused it
 * @param most the most that it can have asked for
 */
public record Demand(long size, long leeway, long most) {
  /** The cleanup since a failure is taken to have freed at most one part in so many. */
  private static final long CLEANUP_PARTS = 20;

  public static Demand exactly(long size) {
    return new Demand(size, 0, size);
  }

  /** Takes what this process holds now, as only that is its to clean up. */
  public static Demand withCleanup(long size, long held) {
    return new Demand(size, 1 + held / CLEANUP_PARTS, size);
  }
}
