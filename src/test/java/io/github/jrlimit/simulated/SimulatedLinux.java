package io.github.jrlimit.simulated;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.linux.LinuxPlatform;
import io.github.jrlimit.internal.platform.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;

/** Linux with a folder for /proc, for states that a test cannot bring about in the real one. */
public final class SimulatedLinux extends Simulation {
  private final Path proc;
  private long nrOpen;

  public SimulatedLinux(Path proc) {
    super(
        -1,
        "CPU FSIZE DATA STACK CORE RSS NPROC NOFILE MEMLOCK AS LOCKS SIGPENDING MSGQUEUE NICE"
            + " RTPRIO RTTIME");
    this.proc = proc;
    nrOpen(1_048_576);
    status("self", 1000, 0);
    status("4242", 1000, 0);
    file("4242/stat", "");
    file("1/status", "Name:\tinit\nUid:\t0\t0\t0\t0\nThreads:\t1\n");
    boot(Resource.NOFILE, "1024:524288");
  }

  public void nrOpen(long value) {
    nrOpen = value;
    file("sys/fs/nr_open", value + "\n");
  }

  /** Gives a process its real user and its capabilities, in the initial user namespace. */
  public void status(String pid, int user, long capabilities) {
    file(
        pid + "/status",
        "Name:\tjava\nState:\tS\nUid:\t%s\t9\t9\t9\nNSpid:\t%s\nThreads:\t20\nCapEff:\t%016x\n"
            .formatted(
                user, pid.equals("self") ? ProcessHandle.current().pid() : pid, capabilities));
    file(pid + "/uid_map", "         0          0 4294967295\n");
  }

  public void file(String name, String text) {
    try {
      Files.createDirectories(proc.resolve(name).getParent());
      Files.writeString(proc.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Platform platform() {
    return new LinuxPlatform(this, proc.toFile());
  }

  @Override
  Pair admit(String name, Pair old, Pair wanted) throws ErrnoException {
    require(!above(wanted.soft(), wanted.hard()), "", EINVAL);
    require(!name.equals("NOFILE") || !above(wanted.hard(), nrOpen), "", EPERM);
    require(root || !above(wanted.hard(), old.hard()), "", EPERM);
    return wanted;
  }

  @Override
  public void prlimit(
      Arena arena, int pid, int resource, MemorySegment next, MemorySegment previous)
      throws ErrnoException {
    requireKnown("prlimit", pid, resource);
    require(otherBelongsToUs || root, "prlimit", EPERM);
    if (next.address() == 0) {
      read("prlimit", pid, resource, previous);
    } else {
      write("prlimit", pid, resource, next);
    }
  }

  @Override
  public long sysconf(Arena arena, int name) {
    return name == 2 ? 100 : super.sysconf(arena, name);
  }
}
