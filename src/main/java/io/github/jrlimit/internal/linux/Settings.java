package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Raise;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What one unit, container or pod must be given.
 *
 * @param tasks the new limit of its cgroup on processes and threads; empty if that stays
 * @param memory the same for memory, in bytes
 */
record Settings(List<Remedy> limits, OptionalLong tasks, OptionalLong memory) {
  static Settings of(List<Remedy> limits, List<Raise> cgroupCaps) {
    return new Settings(
        limits,
        highest(cgroupCaps, Set.of(CgroupFile.PIDS_MAX)),
        highest(cgroupCaps, Set.of(CgroupFile.MEMORY_MAX, CgroupFile.MEMORY_LIMIT_IN_BYTES)));
  }

  boolean isEmpty() {
    return limits.isEmpty() && tasks.isEmpty() && memory.isEmpty();
  }

  private static OptionalLong highest(List<Raise> raises, Set<CgroupFile> files) {
    return raises.stream()
        .filter(raise -> raise.cap() instanceof Cap.InCgroup cap && files.contains(cap.file()))
        .mapToLong(Raise::value)
        .max();
  }
}
