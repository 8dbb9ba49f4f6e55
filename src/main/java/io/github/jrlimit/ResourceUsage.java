package io.github.jrlimit;

import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.text.Amounts;
import java.time.Duration;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * One snapshot from {@code getrusage(2)}, in the same units on every system.
 *
 * @param userTime processor time spent in the program's own code
 * @param systemTime processor time spent in the kernel
 * @param maxResidentBytes the most memory that was ever resident at once, in bytes
 * @param minorFaults the page faults that needed no I/O
 * @param majorFaults the page faults that needed I/O
 * @param blockReads the blocks read from storage: 512 bytes each on Linux, one request elsewhere
 * @param blockWrites the blocks written to storage, counted as for reads
 * @param voluntarySwitches how often a thread gave up the processor to wait
 * @param involuntarySwitches how often a thread was taken off the processor
 * @see <a href="https://man7.org/linux/man-pages/man2/getrusage.2.html">getrusage(2) of Linux</a>
 * @see <a
 *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrusage.2.html">getrusage(2)
 *     of macOS</a>
 * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrusage&amp;sektion=2">getrusage(2) of
 *     FreeBSD</a>
 */
public record ResourceUsage(
    Duration userTime,
    Duration systemTime,
    long maxResidentBytes,
    long minorFaults,
    long majorFaults,
    long blockReads,
    long blockWrites,
    long voluntarySwitches,
    long involuntarySwitches) {
  /** Makes a snapshot from its figures. */
  @SuppressWarnings("doclint:missing") // The record describes them.
  public ResourceUsage {
    Objects.requireNonNull(userTime, "userTime");
    Objects.requireNonNull(systemTime, "systemTime");
  }

  /**
   * {@return what all threads of this process have used so far} On Linux with no {@code /proc} or
   * no free descriptor, {@link #maxResidentBytes} is at least the size of the JVM's parent.
   */
  public static ResourceUsage self() {
    return read(Host.platform(), Rusage.Who.SELF);
  }

  /**
   * Gives the total of every child that has ended and been waited for, with their own such
   * children. {@link #maxResidentBytes} is that of the largest one, but at least the size of this
   * JVM when it started that child, as the kernel charges a child with its parent's memory.
   *
   * @return what they have used
   */
  public static ResourceUsage children() {
    return read(Host.platform(), Rusage.Who.CHILDREN);
  }

  static ResourceUsage read(Platform platform, Rusage.Who who) {
    Rusage usage;
    try {
      usage = platform.ownCalls().rusage(who);
    } catch (ErrnoException failure) {
      throw platform.ownLimits().failures().readFailed(failure, "RUSAGE_" + who);
    }
    OptionalLong truePeak =
        who == Rusage.Who.SELF ? platform.ownPeakResidentBytes() : OptionalLong.empty();
    return new ResourceUsage(
        usage.userTime(),
        usage.systemTime(),
        truePeak.orElse(usage.maxResidentBytes()),
        usage.minorFaults(),
        usage.majorFaults(),
        usage.blockReads(),
        usage.blockWrites(),
        usage.voluntarySwitches(),
        usage.involuntarySwitches());
  }

  /** {@return every figure with its name, on one line for people} */
  @Override
  public String toString() {
    return ("%s ms user, %s ms system, %s peak; faults: %s minor, %s major;"
            + " blocks: %s read, %s written; switches: %s voluntary, %s involuntary")
        .formatted(
            userTime.toMillis(),
            systemTime.toMillis(),
            Amounts.rounded(maxResidentBytes, Resource.Unit.BYTES),
            minorFaults,
            majorFaults,
            blockReads,
            blockWrites,
            voluntarySwitches,
            involuntarySwitches);
  }
}
