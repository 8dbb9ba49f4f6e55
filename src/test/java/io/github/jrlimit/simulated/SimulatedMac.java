package io.github.jrlimit.simulated;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.macos.MacPlatform;
import io.github.jrlimit.internal.platform.Platform;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** macOS 12 and later on Apple silicon, called from a thread other than the main one. */
public final class SimulatedMac extends Simulation {
  public static final long MAPPED = 390L << 30;
  public static final long RESIDENT = 41L << 20;
  public static final long WIRED = 16_384;
  public static final long RAM = 16L << 30;
  public static final long MOST_WIRED = 12L << 30;
  public static final int DESCRIPTORS = 7;
  public static final int THREADS = 2048;
  public static final int PROCESSES = 312;

  public SimulatedMac() {
    super(Long.MAX_VALUE, "CPU FSIZE DATA STACK CORE AS MEMLOCK NPROC NOFILE");
    sysctls.put("kern.maxfilesperproc", 24_576);
    sysctls.put("kern.maxfiles", 49_152);
    sysctls.put("kern.maxprocperuid", 2666);
    sysctls.put("kern.maxproc", 4000);
    sysctls.put("kern.num_files", 5000);
    sysctls.put("hw.pagesize", 16_384L);
    sysctls.put("vm.user_wire_limit", MOST_WIRED);
    sysctls.put("vm.global_user_wire_limit", MOST_WIRED);
    give(Resource.CORE, "0:unlimited");
    give(Resource.NOFILE, "256:unlimited");
    give(Resource.NPROC, "2666:4000");
    give(Resource.STACK, "8372224:67092480");
  }

  @Override
  public Platform platform() {
    return new MacPlatform(this);
  }

  @Override
  int number(Resource resource) {
    return super.number(resource == Resource.RSS ? Resource.AS : resource);
  }

  @Override
  Pair admit(String name, Pair old, Pair wanted) throws ErrnoException {
    require(!above(wanted.soft(), wanted.hard()), "", EINVAL);
    require(root || !above(wanted.hard(), old.hard()), "", EPERM);
    switch (name) {
      case "AS", "DATA" -> require(wanted.soft() >= MAPPED, "", EINVAL);
      case "STACK" -> require(wanted.soft() >= old.soft(), "", EINVAL);
      default -> {}
    }
    return name.equals("NPROC")
        ? wanted.cutTo(sysctls.get(root ? "kern.maxproc" : "kern.maxprocperuid").longValue())
        : wanted;
  }

  /** The 32-bit microseconds are followed by padding, which holds anything. */
  @Override
  public void getrusage(Arena arena, int who, MemorySegment usage) throws ErrnoException {
    super.getrusage(arena, who, usage);
    for (long micros : new long[] {8, 24}) {
      usage.set(JAVA_INT, micros, (int) usage.get(JAVA_LONG, micros));
      usage.set(JAVA_INT, micros + 4, -1);
    }
  }

  @Override
  public long procPidinfo(Arena arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    require(pid == ProcessHandle.current().pid(), "proc_pidinfo", ESRCH);
    if (flavor == 1) {
      return list(buffer, 8, DESCRIPTORS, 256);
    }
    require(flavor == 4 && buffer.byteSize() >= 96, "proc_pidinfo", EINVAL);
    buffer.set(JAVA_LONG, 0, MAPPED);
    buffer.set(JAVA_LONG, 8, RESIDENT);
    buffer.set(JAVA_INT, 84, THREADS);
    return 96;
  }

  @Override
  public long procListpids(Arena arena, int type, int id, MemorySegment buffer)
      throws ErrnoException {
    require(type == 5, "proc_listpids", EINVAL);
    return list(buffer, 4, id == 501 ? PROCESSES : 0, 700);
  }

  @Override
  public void procPidRusage(Arena arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    require(pid == ProcessHandle.current().pid(), "proc_pid_rusage", ESRCH);
    require(flavor == 0 && buffer.byteSize() >= 96, "proc_pid_rusage", EINVAL);
    buffer.set(JAVA_LONG, 56, WIRED);
  }

  private static int list(MemorySegment buffer, int entry, int count, int capacity) {
    return buffer.address() == 0
        ? entry * (capacity + 20)
        : entry * Math.min(count, (int) buffer.byteSize() / entry);
  }
}
