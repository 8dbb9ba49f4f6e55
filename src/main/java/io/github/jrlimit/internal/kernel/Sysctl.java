package io.github.jrlimit.internal.kernel;

/** The system-wide settings that bound a resource. */
public enum Sysctl {
  // Linux: proc_sys_fs(5) and proc_sys_kernel(5).
  /** It stops at the last multiple of 64 that fits in an int: sysctl_nr_open_max in fs/file.c. */
  FS_NR_OPEN("fs.nr_open", Integer.MAX_VALUE / Sysctl.NR_OPEN_STEP * Sysctl.NR_OPEN_STEP),
  FS_FILE_MAX("fs.file-max", Long.MAX_VALUE),
  /** It stops at MAX_THREADS in kernel/fork.c. */
  KERNEL_THREADS_MAX("kernel.threads-max", (1 << 30) - 1),
  /** It stops at PID_MAX_LIMIT in linux/threads.h. */
  KERNEL_PID_MAX("kernel.pid_max", 1 << 22),

  // macOS and FreeBSD.
  KERN_MAXFILES("kern.maxfiles", Integer.MAX_VALUE),
  KERN_MAXFILESPERPROC("kern.maxfilesperproc", Integer.MAX_VALUE),
  KERN_MAXPROC("kern.maxproc", Integer.MAX_VALUE),
  KERN_MAXPROCPERUID("kern.maxprocperuid", Integer.MAX_VALUE),

  // macOS.
  VM_USER_WIRE_LIMIT("vm.user_wire_limit", Long.MAX_VALUE),
  VM_GLOBAL_USER_WIRE_LIMIT("vm.global_user_wire_limit", Long.MAX_VALUE),

  // FreeBSD.
  KERN_MAXDSIZ("kern.maxdsiz", Long.MAX_VALUE),
  KERN_MAXSSIZ("kern.maxssiz", Long.MAX_VALUE),
  /** In pages. */
  VM_MAX_USER_WIRED("vm.max_user_wired", Long.MAX_VALUE),
  /** In pages. Older releases have it in place of {@link #VM_MAX_USER_WIRED}. */
  VM_MAX_WIRED("vm.max_wired", Integer.MAX_VALUE);

  /** Linux sizes a table of descriptors in multiples of this: alloc_fdtable in fs/file.c. */
  public static final int NR_OPEN_STEP = 64;

  private final String key;
  private final long largest;

  Sysctl(String key, long largest) {
    this.key = key;
    this.largest = largest;
  }

  /** The name that sysctl(8) takes. */
  public String key() {
    return key;
  }

  /** The highest value that the kernel takes for it. */
  public long largest() {
    return largest;
  }
}
