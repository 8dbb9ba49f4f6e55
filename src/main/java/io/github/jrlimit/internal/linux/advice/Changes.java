package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Raise;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What one unit, container or pod must be given.
 *
 * @param cgroupCaps the caps of its own cgroup that must go up
 */
record Changes(List<LimitRaise> limits, List<CapRaise> cgroupCaps) {
  boolean isEmpty() {
    return limits.isEmpty() && taskCaps().isEmpty() && memoryCaps().isEmpty();
  }

  /** The new cap on processes and threads; empty if that stays. */
  OptionalLong tasks() {
    return taskCaps().stream().mapToLong(CapRaise::value).max();
  }

  /** The same for memory, in bytes. */
  OptionalLong memory() {
    return memoryCaps().stream().mapToLong(CapRaise::value).max();
  }

  List<CapRaise> taskCaps() {
    return capsIn(Set.of(CgroupFile.PIDS_MAX));
  }

  List<CapRaise> memoryCaps() {
    return capsIn(Set.of(CgroupFile.MEMORY_MAX, CgroupFile.MEMORY_LIMIT_IN_BYTES));
  }

  /** What a tool raises that sets the limits, the tasks and the memory. */
  List<Raise> all() {
    List<Raise> all = new ArrayList<>(limits);
    all.addAll(taskCaps());
    all.addAll(memoryCaps());
    return all;
  }

  Changes withLimits(List<LimitRaise> others) {
    return new Changes(others, cgroupCaps);
  }

  private List<CapRaise> capsIn(Set<CgroupFile> files) {
    return cgroupCaps.stream()
        .filter(raise -> raise.cap() instanceof Cap.InCgroup cap && files.contains(cap.file()))
        .toList();
  }
}
