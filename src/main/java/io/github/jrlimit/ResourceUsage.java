package io.github.jrlimit;

import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.platform.Rusage;
import java.time.Duration;
import java.util.OptionalLong;

/** One snapshot from {@code getrusage(2)}, in the same units on every system. */
public final class ResourceUsage {
  private final Rusage usage;
  private final long maxRssUnit;

  ResourceUsage(Platform platform, boolean children) {
    try {
      this.usage = platform.rusage(children);
    } catch (ErrnoException e) {
      throw new Refusal(platform, OptionalLong.empty(), e)
          .of(children ? "RUSAGE_CHILDREN" : "RUSAGE_SELF");
    }
    this.maxRssUnit = platform.maxRssUnit();
  }

  /** {@return what all threads of this process have used so far} */
  public static ResourceUsage self() {
    return new ResourceUsage(Host.require(), false);
  }

  /**
   * Gives the total of every child that has ended and been waited for, with their own such
   * children. {@link #maxResidentBytes} is that of the largest one.
   *
   * @return what they have used
   */
  public static ResourceUsage children() {
    return new ResourceUsage(Host.require(), true);
  }

  /** {@return processor time spent in the program's own code} */
  public Duration userTime() {
    return usage.time("ru_utime");
  }

  /** {@return processor time spent in the kernel} */
  public Duration systemTime() {
    return usage.time("ru_stime");
  }

  /** {@return the most memory that was ever resident at once, in bytes} */
  public long maxResidentBytes() {
    return usage.count("ru_maxrss") * maxRssUnit;
  }

  /** {@return the page faults that needed no I/O} */
  public long minorFaults() {
    return usage.count("ru_minflt");
  }

  /** {@return the page faults that needed I/O} */
  public long majorFaults() {
    return usage.count("ru_majflt");
  }

  /** {@return the blocks read from storage: 512 bytes each on Linux, one request each elsewhere} */
  public long blockReads() {
    return usage.count("ru_inblock");
  }

  /** {@return the blocks written to storage, counted as for reads} */
  public long blockWrites() {
    return usage.count("ru_oublock");
  }

  /** {@return how often a thread gave up the processor to wait} */
  public long voluntarySwitches() {
    return usage.count("ru_nvcsw");
  }

  /** {@return how often a thread was taken off the processor} */
  public long involuntarySwitches() {
    return usage.count("ru_nivcsw");
  }

  /** {@return every figure with its name, for people} */
  @Override
  public String toString() {
    return ("ResourceUsage[userTime=%s, systemTime=%s, maxResidentBytes=%s, minorFaults=%s,"
            + " majorFaults=%s, blockReads=%s, blockWrites=%s, voluntarySwitches=%s,"
            + " involuntarySwitches=%s]")
        .formatted(
            userTime(),
            systemTime(),
            maxResidentBytes(),
            minorFaults(),
            majorFaults(),
            blockReads(),
            blockWrites(),
            voluntarySwitches(),
            involuntarySwitches());
  }
}
