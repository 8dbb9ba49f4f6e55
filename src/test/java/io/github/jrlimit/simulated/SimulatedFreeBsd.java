package io.github.jrlimit.simulated;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.freebsd.FreeBsdPlatform;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.platform.Platform;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** FreeBSD on amd64. Usage is a resource's number plus 1000; in the other process, the number. */
public final class SimulatedFreeBsd extends Simulation {
  public static final int MOST_WIRED_PAGES = 330_000;
  public static final int WIRED_PAGES = 20_000;

  public static final int THREADS = 1500;
  private static final int ENXIO = 6;
  private static final Map<String, String> CAPS =
      Map.of(
          "DATA", "kern.maxdsiz",
          "STACK", "kern.maxssiz",
          "NOFILE", "kern.maxfilesperproc",
          "NPROC", "kern.maxprocperuid");

  public boolean jailed;

  private final boolean since14_2;

  private volatile String errorBuffer = "";

  private SimulatedFreeBsd(boolean since14_2) {
    super(
        Long.MAX_VALUE,
        "CPU FSIZE DATA STACK CORE RSS MEMLOCK NPROC NOFILE SBSIZE AS NPTS SWAP KQUEUES UMTXP"
            + (since14_2 ? " PIPEBUF" : ""));
    this.since14_2 = since14_2;
    sysctls.put("vm.overcommit", 0);
    sysctls.put("kern.maxdsiz", 32L << 30);
    sysctls.put("kern.maxssiz", 512L << 20);
    sysctls.put("kern.maxfiles", 129_840);
    sysctls.put("kern.maxproc", 9444);
    sysctls.put("kern.maxfilesperproc", 116_856);
    sysctls.put("kern.maxprocperuid", 8499);
    sysctls.put("kern.openfiles", 2000);
    sysctls.put("hw.pagesize", 4096);
    if (since14_2) {
      sysctls.put("vm.max_user_wired", (long) MOST_WIRED_PAGES);
      sysctls.put("vm.stats.vm.v_user_wire_count", (long) WIRED_PAGES);
    } else {
      sysctls.put("vm.max_wired", MOST_WIRED_PAGES);
      sysctls.put("vm.stats.vm.v_wire_count", WIRED_PAGES);
    }
    CAPS.forEach(
        (name, cap) -> boot(Resource.valueOf(name), sysctls.get(cap) + ":" + sysctls.get(cap)));
  }

  public static SimulatedFreeBsd release14_2() {
    return new SimulatedFreeBsd(true);
  }

  public static SimulatedFreeBsd release13() {
    return new SimulatedFreeBsd(false);
  }

  /** It writes each text into one buffer, from which the caller then reads. */
  @Override
  public String strerror(Arena arena, int errno) {
    errorBuffer = super.strerror(arena, errno);
    LockSupport.parkNanos(100_000);
    return errorBuffer;
  }

  @Override
  public Platform platform() {
    return new FreeBsdPlatform(this);
  }

  @Override
  Pair admit(String name, Pair old, Pair wanted) throws ErrnoException {
    long soft = wanted.soft() < 0 ? infinity : wanted.soft();
    long hard = wanted.hard() < 0 ? infinity : wanted.hard();
    require(root || (soft <= old.hard() && hard <= old.hard()), "", EPERM);
    long least = name.equals("NPROC") ? 1 : 0;
    Pair kept = new Pair(Math.max(least, Math.min(soft, hard)), Math.max(least, hard));
    return CAPS.containsKey(name) ? kept.cutTo(sysctls.get(CAPS.get(name)).longValue()) : kept;
  }

  @Override
  public void sysctl(
      Arena arena,
      MemorySegment name,
      MemorySegment previous,
      MemorySegment size,
      MemorySegment next)
      throws ErrnoException {
    int[] mib = name.toArray(JAVA_INT);
    if (mib.length == 4 && mib[0] == 1 && mib[1] == 14 && mib[2] == 1) {
      describe(mib[3], previous, size);
      return;
    }
    require(mib.length == 5 && mib[0] == 1 && mib[1] == 14, "sysctl", ENOENT);
    require(mib[2] == 37 || (mib[2] == 46 && since14_2), "sysctl", ENOENT);
    require(mib[3] == OTHER && !otherIsZombie, "sysctl", ESRCH);
    requireKnown("sysctl", OTHER, mib[4]);
    if (mib[2] == 46) {
      require(size.get(JAVA_LONG, 0) == 8, "sysctl", EINVAL);
      previous.set(JAVA_LONG, 0, isCounted(mib[4]) ? mib[4] : -1);
    } else if (next.address() == 0) {
      require(size.get(JAVA_LONG, 0) == 16, "sysctl", EINVAL);
      read("sysctl", OTHER, mib[4], previous);
    } else {
      require(next.byteSize() == 16, "sysctl", EINVAL);
      write("sysctl", OTHER, mib[4], next);
    }
  }

  @Override
  public void getrlimitusage(Arena arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException {
    if (!since14_2) {
      super.getrlimitusage(arena, resource, flags, usage);
    }
    requireKnown("getrlimitusage", SELF, resource);
    require(flags == 0, "getrlimitusage", EINVAL);
    require(isCounted(resource), "getrlimitusage", ENXIO);
    usage.set(JAVA_LONG, 0, 1000 + resource);
  }

  /** Fills ki_uid, ki_ruid, ki_flag and ki_numthreads of a struct kinfo_proc. */
  private void describe(int pid, MemorySegment info, MemorySegment size) throws ErrnoException {
    boolean self = pid == ProcessHandle.current().pid();
    require(self || pid == OTHER, "sysctl", ESRCH);
    require(size.get(JAVA_LONG, 0) >= 1088, "sysctl", 12);
    info.set(JAVA_INT, 168, (self ? root : !otherBelongsToUs) ? 0 : 1001);
    info.set(JAVA_INT, 172, (self ? realRoot : !otherBelongsToUs) ? 0 : 1001);
    info.set(JAVA_LONG, 368, jailed ? 0x1004000 : 0x4000);
    info.set(JAVA_INT, 596, THREADS);
  }

  private boolean isCounted(int resource) {
    return !names.get(resource).matches("FSIZE|CORE");
  }
}
