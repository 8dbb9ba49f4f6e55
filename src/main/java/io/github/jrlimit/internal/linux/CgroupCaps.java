package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import io.github.jrlimit.internal.linux.proc.Cgroup;
import io.github.jrlimit.internal.linux.proc.Cgroups;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The caps that one process's cgroups set, and the use that each counts. */
final class CgroupCaps {
  private final ProcFs proc;
  private final Cgroups cgroups;

  CgroupCaps(ProcFs proc, Cgroups cgroups) {
    this.proc = proc;
    this.cgroups = cgroups;
  }

  List<Cap> onTasks() {
    Optional<Cgroup> cgroup = cgroups.forController("pids");
    return cgroup.isEmpty() ? List.of() : read(cgroups.folders(cgroup.get()), CgroupFile.PIDS_MAX);
  }

  List<Cap> onMemory() {
    Optional<Cgroup> cgroup = cgroups.forController("memory");
    if (cgroup.isEmpty()) {
      return List.of();
    }
    List<File> folders = cgroups.folders(cgroup.get());
    if (cgroup.get().isVersion2()) {
      return read(folders, CgroupFile.MEMORY_MAX);
    }
    List<Cap> caps = read(folders, CgroupFile.MEMORY_LIMIT_IN_BYTES);
    if (!folders.isEmpty()) {
      hiddenParentsMemoryLimit(folders.getFirst()).ifPresent(caps::addFirst);
    }
    return caps;
  }

  /**
   * A cgroup of version 1 that is given no real-time budget allows no real-time priority, even to
   * root: __sched_setscheduler in kernel/sched. A new one starts so.
   */
  List<Cap> onRealTimePriority() {
    Optional<Cgroup> cgroup = cgroups.forController("cpu");
    if (cgroup.isEmpty() || cgroup.get().isVersion2()) {
      return List.of();
    }
    List<File> folders = cgroups.folders(cgroup.get());
    if (folders.isEmpty()) {
      return List.of();
    }
    File own = folders.getLast();
    OptionalLong budget =
        KernelFiles.readNumber(new File(own, CgroupFile.CPU_RT_RUNTIME_US.fileName()));
    if (!budget.equals(OptionalLong.of(0)) || budgetsAreOff()) {
      return List.of();
    }
    return List.of(new Cap.InCgroup(own, CgroupFile.CPU_RT_RUNTIME_US, 0));
  }

  private boolean budgetsAreOff() {
    return proc.sysctlText("kernel.sched_rt_runtime_us").equals("-1");
  }

  /** Empty if it cannot be read. */
  static OptionalLong usageOf(Cap.InCgroup cap) {
    File folder = cap.folder();
    return switch (cap.file()) {
      case PIDS_MAX -> KernelFiles.readNumber(new File(folder, "pids.current"));
      case MEMORY_MAX -> memoryInUse(folder);
      case MEMORY_LIMIT_IN_BYTES -> memoryInUseInVersion1(folder);
      case HIERARCHICAL_MEMORY_LIMIT, CPU_RT_RUNTIME_US -> OptionalLong.empty();
    };
  }

  /** Known only for tasks, and only from Linux 6.1. */
  static OptionalLong peakOf(Cap.InCgroup cap) {
    if (cap.file() != CgroupFile.PIDS_MAX) {
      return OptionalLong.empty();
    }
    return KernelFiles.readNumber(new File(cap.folder(), "pids.peak"));
  }

  /**
   * The kernel drops its caches of files and of their names before it refuses memory. Pages of
   * tmpfs and locked pages are on other lists than these, so they stay counted.
   */
  private static OptionalLong memoryInUse(File folder) {
    OptionalLong charged = KernelFiles.readNumber(new File(folder, "memory.current"));
    return less(charged, memoryStat(folder, "active_file", "inactive_file", "slab_reclaimable"));
  }

  /** Version 1 does not tell the cache of names from the kernel's other memory, so none counts. */
  private static OptionalLong memoryInUseInVersion1(File folder) {
    OptionalLong charged = KernelFiles.readNumber(new File(folder, "memory.usage_in_bytes"));
    long kernels = KernelFiles.readNumber(new File(folder, "memory.kmem.usage_in_bytes")).orElse(0);
    OptionalLong files = memoryStat(folder, "total_active_file", "total_inactive_file");
    return less(less(charged, files), OptionalLong.of(kernels));
  }

  private static OptionalLong less(OptionalLong charged, OptionalLong droppable) {
    if (charged.isEmpty() || droppable.isEmpty()) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(Math.max(0, charged.getAsLong() - droppable.getAsLong()));
  }

  /** Version 1 tells the lowest limit of a cgroup and all its parents, seen or not. */
  private static Optional<Cap> hiddenParentsMemoryLimit(File outermost) {
    OptionalLong lowest = memoryStat(outermost, "hierarchical_memory_limit");
    OptionalLong own =
        KernelFiles.readNumber(new File(outermost, CgroupFile.MEMORY_LIMIT_IN_BYTES.fileName()));
    // Each is empty if it is unreadable or sets no limit, and both of those count as unlimited.
    if (!Bounds.exceeds(own, lowest)) {
      return Optional.empty();
    }
    return Optional.of(
        new Cap.InCgroup(outermost, CgroupFile.HIERARCHICAL_MEMORY_LIMIT, lowest.getAsLong()));
  }

  /** The sum of those fields of memory.stat that hold a number; empty if none does. */
  private static OptionalLong memoryStat(File folder, String... names) {
    String text = KernelFiles.read(new File(folder, "memory.stat")).orElse("");
    Map<String, String> fields = KernelFiles.fields(text, ' ');
    OptionalLong sum = OptionalLong.empty();
    for (String name : names) {
      OptionalLong value = KernelFiles.leadingNumber(fields.getOrDefault(name, ""));
      if (value.isPresent()) {
        sum = OptionalLong.of(sum.orElse(0) + value.getAsLong());
      }
    }
    return sum;
  }

  private static List<Cap> read(List<File> folders, CgroupFile file) {
    List<Cap> caps = new ArrayList<>();
    for (File folder : folders) {
      OptionalLong value = KernelFiles.readNumber(new File(folder, file.fileName()));
      if (value.isPresent()) {
        caps.add(new Cap.InCgroup(folder, file, value.getAsLong()));
      }
    }
    return caps;
  }
}
