package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.linux.proc.LimitsFile;
import java.io.File;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The hard limits of a process that starts others.
 *
 * @param byResource has none if the file cannot be read; an empty value is unlimited
 */
record HardLimits(Map<Resource, OptionalLong> byResource) {
  static final HardLimits UNKNOWN = new HardLimits(Map.of());

  static HardLimits read(File file, Abi abi) {
    Map<Resource, OptionalLong> hard = new EnumMap<>(Resource.class);
    LimitsFile.read(file, abi)
        .forEach((resource, raw) -> hard.put(resource, abi.toLimit(raw).hard()));
    return new HardLimits(Map.copyOf(hard));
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
