package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import java.io.File;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The hard limits of a process that starts others, from its file {@code limits}. After the header,
 * that has one row for each resource, in the order of their numbers:
 *
 * <pre>
 * Max open files            1024                 524288               files
 * </pre>
 *
 * @param byResource has none if the file cannot be read; an empty value is unlimited
 */
record HardLimits(Map<Resource, OptionalLong> byResource) {
  static final HardLimits UNKNOWN = new HardLimits(Map.of());

  /** See proc_pid_limits in fs/proc/base.c. */
  private static final int HARD_COLUMN = 47;

  static HardLimits read(File file, Abi abi) {
    List<OptionalLong> limits = new ArrayList<>();
    for (String row : KernelFiles.lines(KernelFiles.read(file).orElse(""))) {
      if (row.startsWith("Max ") && row.length() > HARD_COLUMN) {
        limits.add(KernelFiles.leadingNumber(row.substring(HARD_COLUMN)));
      }
    }
    Map<Resource, OptionalLong> byResource = new EnumMap<>(Resource.class);
    for (Resource resource : Resource.values()) {
      int number = abi.number(resource).orElse(limits.size());
      if (number < limits.size()) {
        byResource.put(resource, limits.get(number));
      }
    }
    return new HardLimits(Map.copyOf(byResource));
  }

  boolean areKnown() {
    return !byResource.isEmpty();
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
    return byResource.containsKey(limit.resource())
        && !Bounds.exceeds(limit.soft(), byResource.get(limit.resource()));
  }
}
