package io.github.jrlimit.internal.kernel;

import java.time.Duration;

/** The fields of {@code struct rusage} that every system fills, in the same units everywhere. */
public record Rusage(
    Duration userTime,
    Duration systemTime,
    long maxResidentBytes,
    long minorFaults,
    long majorFaults,
    long blockReads,
    long blockWrites,
    long voluntarySwitches,
    long involuntarySwitches) {
  /** The first argument of getrusage(2). */
  public enum Who {
    SELF,
    CHILDREN
  }
}
