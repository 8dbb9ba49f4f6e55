package io.github.jrlimit.internal.linux.proc;

import io.github.jrlimit.internal.kernel.Pid;
import java.io.File;
import java.util.List;
import java.util.OptionalLong;

/** The parts of {@code /proc} that are about the whole system. What cannot be read is empty. */
public final class ProcFs {
  /** Once it has passed this pid, the kernel hands out no lower one: alloc_pid in kernel/pid.c. */
  public static final int RESERVED_PIDS = 300;

  private final File root;

  public ProcFs(File root) {
    this.root = root;
  }

  /** A process's folder. For another process, see {@link #isOfOwnPidNamespace} first. */
  public File folder(Pid pid) {
    return new File(root, pid.isSelf() ? "self" : Integer.toString(pid.number()));
  }

  /** The number that starts the value of a sysctl, such as {@code fs.nr_open}. */
  public OptionalLong sysctl(String key) {
    return KernelFiles.leadingNumber(sysctlText(key));
  }

  /** The empty string if it cannot be read. */
  public String sysctlText(String key) {
    return KernelFiles.read(new File(root, "sys/" + key.replace('.', '/'))).orElse("").strip();
  }

  /** How many maps this process has. */
  public OptionalLong ownMaps() {
    return KernelFiles.countLines(new File(folder(Pid.SELF), "maps"));
  }

  /** Whether the pids here are those that this process knows, and not another namespace's. */
  public boolean isOfOwnPidNamespace() {
    // In the /proc of an outer namespace, this process has a pid for each namespace on the way in.
    String ownPid = Integer.toString(Pid.SELF.realNumber());
    return Status.read(folder(Pid.SELF)).pidsByNamespace().equals(List.of(ownPid));
  }

  /** The processes and threads of the whole system: 512 in "0.20 0.18 0.12 1/512 11206". */
  public OptionalLong systemTasks() {
    String loadavg = KernelFiles.read(new File(root, "loadavg")).orElse("");
    OptionalLong tasks = KernelFiles.leadingNumber(loadavg.substring(loadavg.indexOf('/') + 1));
    // The reader is a task itself, so 0 is no count. gVisor always says that.
    return tasks.orElse(0) == 0 ? OptionalLong.empty() : tasks;
  }

  /** How many of the pids below {@link #RESERVED_PIDS} belong to no task. Pid 0 never does. */
  public int vacantReservedPids() {
    int vacant = 0;
    for (int pid = 0; pid < RESERVED_PIDS; pid++) {
      if (!new File(root, Integer.toString(pid)).exists()) {
        vacant++;
      }
    }
    return vacant;
  }

  /** Reads every process, as no file holds the sum of one real user's threads. */
  public OptionalLong threadsOfUser(long uid) {
    String[] names = root.list();
    // If the first process is hidden, as under hidepid, then so may some of the user's own be.
    if (names == null || Status.read(new File(root, "1")).realUid().isEmpty()) {
      return OptionalLong.empty();
    }
    long threads = 0;
    for (String name : names) {
      if (Character.isDigit(name.charAt(0))) {
        Status status = Status.read(new File(root, name));
        if (status.realUid().equals(OptionalLong.of(uid))) {
          threads += status.threads().orElse(0);
        }
      }
    }
    // The user has at least the process that was asked about, so with none the folder misleads.
    return threads == 0 ? OptionalLong.empty() : OptionalLong.of(threads);
  }
}
