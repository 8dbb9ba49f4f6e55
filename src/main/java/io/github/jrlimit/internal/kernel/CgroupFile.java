package io.github.jrlimit.internal.kernel;

/** The files of a Linux cgroup that bound a resource; see cgroups(7). */
public enum CgroupFile {
  /** Processes and threads, in either version. It stops where kernel.pid_max does. */
  PIDS_MAX("pids.max", Sysctl.KERNEL_PID_MAX.largest()),
  /** Memory, in version 2. */
  MEMORY_MAX("memory.max", 1L << 62),
  /** Memory, in version 1. */
  MEMORY_LIMIT_IN_BYTES("memory.limit_in_bytes", 1L << 62),
  /** Memory, in version 1, as set in a parent that is out of sight. It cannot be changed here. */
  HIERARCHICAL_MEMORY_LIMIT("memory.stat", 1L << 62),
  /** Real-time processor time, in version 1. While it is 0, no real-time priority is allowed. */
  CPU_RT_RUNTIME_US("cpu.rt_runtime_us", Long.MAX_VALUE);

  private final String fileName;
  private final long largest;

  CgroupFile(String fileName, long largest) {
    this.fileName = fileName;
    this.largest = largest;
  }

  public String fileName() {
    return fileName;
  }

  /** The most that it can be set to allow. */
  public long largest() {
    return largest;
  }

  /** What to set a multiple of. The kernel rounds memory down to a page, which is at most 1 MiB. */
  public long step() {
    return switch (this) {
      case MEMORY_MAX, MEMORY_LIMIT_IN_BYTES, HIERARCHICAL_MEMORY_LIMIT -> 1 << 20;
      case PIDS_MAX, CPU_RT_RUNTIME_US -> 1;
    };
  }
}
