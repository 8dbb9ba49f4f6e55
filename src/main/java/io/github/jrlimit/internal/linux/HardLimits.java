package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.base.Bounds;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * The hard limits of a process that starts others, from its file {@code limits}. After the header,
 * that has one row for each resource, in the order of their numbers:
 *
 * <pre>
 * Max open files            1024                 524288               files
 * </pre>
 *
 * @param byNumber has none if the file cannot be read; an empty value is unlimited
 */
record HardLimits(List<OptionalLong> byNumber) {
  static final HardLimits UNKNOWN = new HardLimits(List.of());

  /** See proc_pid_limits in fs/proc/base.c. */
  private static final int HARD_COLUMN = 47;

  static HardLimits read(File file) {
    List<OptionalLong> limits = new ArrayList<>();
    for (String row : KernelFiles.lines(KernelFiles.read(file).orElse(""))) {
      if (row.startsWith("Max ") && row.length() > HARD_COLUMN) {
        limits.add(KernelFiles.leadingNumber(row.substring(HARD_COLUMN)));
      }
    }
    return new HardLimits(List.copyOf(limits));
  }

  boolean areKnown() {
    return !byNumber.isEmpty();
  }

  /**
   * Those of a child's new limits that are not known to be within these. One that leaves the
   * child's hard limit as it is was passed on before, so it is within them even if they cannot be
   * read.
   */
  List<LimitRaise> mayNotPassOn(List<LimitRaise> limits) {
    return limits.stream().filter(limit -> limit.raisesHard() && !allow(limit)).toList();
  }

  private boolean allow(LimitRaise limit) {
    int number = new LinuxAbi().number(limit.resource()).orElseThrow();
    return number < byNumber.size() && !Bounds.exceeds(limit.soft(), byNumber.get(number));
  }
}
