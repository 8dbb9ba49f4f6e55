package io.github.jrlimit.internal.explain;

/**
 * A bound that is near enough to have caused a failure.
 *
 * @param callsLeft how many more of the failed call it has room for; the lowest is blamed
 * @param text the sentences that blame it
 */
public record Verdict(long callsLeft, String text) {
  /** The cleanup since a failure is taken to have freed at most one part in so many. */
  private static final long CLEANUP_PARTS = 20;

  /**
   * Whether the failed call and the cleanup since can account for what remains of a count.
   *
   * @param asked the most that the failed call took, and gave back
   * @param held what this process holds now, as only that is its to clean up
   */
  public static boolean isNear(long remaining, long asked, long held) {
    return remaining < asked + held / CLEANUP_PARTS;
  }

  /** Takes "open files" and "254 of 256 are in use", or the like. */
  public static String ranOut(String what, String figures, String source) {
    return "This process ran out of " + what + ": " + figures + ", set by " + source + ".";
  }

  public static String inUse(long used, long capacity) {
    return used + " of " + capacity + " are in use";
  }
}
