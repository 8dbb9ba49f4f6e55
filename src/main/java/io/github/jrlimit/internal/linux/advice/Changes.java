package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What one unit, container or pod must be given.
 *
 * @param tasks the new cap of its cgroup on processes and threads; empty if that stays
 * @param memory the same for memory, in bytes
 */
record Changes(List<LimitRaise> limits, OptionalLong tasks, OptionalLong memory) {
  static Changes of(List<LimitRaise> limits, List<CapRaise> cgroupCaps) {
    return new Changes(
        limits,
        highest(cgroupCaps, Set.of(CgroupFile.PIDS_MAX)),
        highest(cgroupCaps, Set.of(CgroupFile.MEMORY_MAX, CgroupFile.MEMORY_LIMIT_IN_BYTES)));
  }

  boolean isEmpty() {
    return limits.isEmpty() && tasks.isEmpty() && memory.isEmpty();
  }

  private static OptionalLong highest(List<CapRaise> raises, Set<CgroupFile> files) {
    return raises.stream()
        .filter(raise -> raise.cap() instanceof Cap.InCgroup cap && files.contains(cap.file()))
        .mapToLong(CapRaise::value)
        .max();
  }
}
