package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.kernel.Liveness;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import io.github.jrlimit.internal.linux.proc.Stat;
import java.io.File;
import java.io.IOException;
import java.util.Optional;

/** On Linux the JDK takes a process for alive if it can read its {@code /proc/PID/stat}. */
final class LinuxLiveness implements Liveness {
  private final ProcFs proc;
  private final Pid pid;

  private LinuxLiveness(ProcFs proc, Pid pid) {
    this.proc = proc;
    this.pid = pid;
  }

  static Liveness of(ProcFs proc, Pid pid) {
    return new LinuxLiveness(proc, pid);
  }

  @Override
  public boolean isZombie() {
    Optional<Stat> stat = Stat.read(proc.folder(pid));
    return stat.isPresent() && stat.get().isZombie() && proc.isOfOwnPidNamespace();
  }

  @Override
  public void requireVisible() throws IOException {
    File ownStatus = new File(proc.folder(Pid.SELF), "status");
    if (!ownStatus.exists()) {
      throw new IOException("/proc is missing, or is that of another pid namespace");
    }
    KernelFiles.readOrThrow(ownStatus); // This fails if no descriptor is free.
    if (!proc.isOfOwnPidNamespace()) {
      throw new IOException("/proc is that of another pid namespace");
    }
    KernelFiles.readOrThrow(new File(proc.folder(pid), "stat"));
  }
}
