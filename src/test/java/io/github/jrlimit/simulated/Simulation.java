package io.github.jrlimit.simulated;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.CFunction;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.libc.MissingFunctionException;
import io.github.jrlimit.internal.platform.Platform;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** What the simulated kernels share: processes with limits, sysctls, and a C library with gaps. */
public abstract class Simulation implements CLibrary {
  /** The pid of the one other process. */
  public static final int OTHER = 4242;

  static final int SELF = 0;
  static final int EPERM = 1;
  static final int ENOENT = 2;
  static final int ESRCH = 3;
  static final int EBADF = 9;
  static final int F_GETFD = 1;
  static final int EINVAL = 22;

  /** An Integer or a Long each, as wide as in the kernel. */
  public final Map<String, Number> sysctls = new HashMap<>();

  /** Errors with which the next writes fail. */
  public final Deque<Integer> failures = new ArrayDeque<>();

  /** The error with which every open fails, if any. */
  public OptionalInt openFailsWith = OptionalInt.empty();

  /** What strerror gives. */
  public final Map<Integer, String> errorTexts =
      new HashMap<>(
          Map.of(
              23,
              "Too many open files in system",
              24,
              "Too many open files",
              27,
              "File too large"));

  /** Whether the effective user is root, and whether the real one is. */
  public boolean root;

  public boolean realRoot;
  public boolean otherIsZombie;
  public boolean otherBelongsToUs = true;

  final List<String> names;
  final long infinity;
  private final Map<List<Integer>, Pair> limits = new HashMap<>();

  record Pair(long soft, long hard) {
    Pair cutTo(long cap) {
      return new Pair(Math.min(soft, cap), Math.min(hard, cap));
    }
  }

  /** The names are in the order of their numbers. */
  Simulation(long infinity, String names) {
    this.infinity = infinity;
    this.names = List.of(names.split(" "));
  }

  public abstract Platform platform();

  /** The kernel's own rules for a write: what it stores, or its error. */
  abstract Pair admit(String name, Pair old, Pair wanted) throws ErrnoException;

  /** The limit with which every process starts. */
  final void boot(Resource resource, String limit) {
    give(SELF, resource, limit);
    give(OTHER, resource, limit);
  }

  /** Sets this process's limit from outside, as soft:hard. */
  public final void give(Resource resource, String limit) {
    give(SELF, resource, limit);
  }

  public final void give(int pid, Resource resource, String limit) {
    String[] both = limit.replace("unlimited", Long.toUnsignedString(infinity)).split(":", 2);
    limits.put(
        List.of(pid, number(resource)),
        new Pair(Long.parseUnsignedLong(both[0]), Long.parseUnsignedLong(both[1])));
  }

  public final String witness(Resource resource) {
    return witness(SELF, resource);
  }

  public final String witness(int pid, Resource resource) {
    Pair pair = stored(pid, number(resource));
    return (Long.toUnsignedString(pair.soft) + ":" + Long.toUnsignedString(pair.hard))
        .replace(Long.toUnsignedString(infinity), "unlimited");
  }

  int number(Resource resource) {
    return names.indexOf(resource.name());
  }

  final Pair stored(int pid, int number) {
    return limits.getOrDefault(List.of(pid, number), new Pair(infinity, infinity));
  }

  final void read(String call, int pid, int number, MemorySegment struct) throws ErrnoException {
    requireKnown(call, pid, number);
    struct.set(JAVA_LONG, 0, stored(pid, number).soft);
    struct.set(JAVA_LONG, 8, stored(pid, number).hard);
  }

  final void write(String call, int pid, int number, MemorySegment struct) throws ErrnoException {
    requireKnown(call, pid, number);
    require(failures.isEmpty(), call, failures.isEmpty() ? 0 : failures.getFirst());
    require(pid == SELF || otherBelongsToUs || root, call, EPERM);
    Pair wanted = new Pair(struct.get(JAVA_LONG, 0), struct.get(JAVA_LONG, 8));
    try {
      limits.put(List.of(pid, number), admit(names.get(number), stored(pid, number), wanted));
    } catch (ErrnoException e) {
      throw new ErrnoException(call, e.errno());
    }
  }

  final void requireKnown(String call, int pid, int number) throws ErrnoException {
    require(pid == SELF || pid == OTHER, call, ESRCH);
    require(number >= 0 && number < names.size(), call, EINVAL);
  }

  final void require(boolean condition, String call, int errno) throws ErrnoException {
    if (!condition) {
      failures.poll();
      throw new ErrnoException(call, errno);
    }
  }

  static boolean above(long a, long b) {
    return Long.compareUnsigned(a, b) > 0;
  }

  @Override
  public void getrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException {
    read("getrlimit", SELF, resource, limit);
  }

  @Override
  public void setrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException {
    write("setrlimit", SELF, resource, limit);
  }

  /**
   * Gives 3.25 s of user time, 1.875 s of system time and 2048 for ru_maxrss. Each later field is
   * its index among the counts; for children, a hundred more.
   */
  @Override
  public void getrusage(Arena arena, int who, MemorySegment usage) throws ErrnoException {
    require(who == 0 || who == -1, "getrusage", EINVAL);
    MemorySegment.copy(new long[] {3, 250_000, 1, 875_000, 2048}, 0, usage, JAVA_LONG, 0, 5);
    for (int i = 1; i < 14; i++) {
      usage.set(JAVA_LONG, 32L + 8L * i, who == 0 ? i : i + 100);
    }
  }

  @Override
  public int open(Arena arena, MemorySegment path, int flags) throws ErrnoException {
    require(openFailsWith.isEmpty(), "open", openFailsWith.orElse(0));
    return 3;
  }

  @Override
  public void close(Arena arena, int descriptor) {}

  @Override
  public String strerror(Arena arena, int errno) {
    return errorTexts.getOrDefault(errno, "Unknown error: " + errno);
  }

  @Override
  public int fcntl(Arena arena, int descriptor, int command) throws ErrnoException {
    require(command == F_GETFD && descriptor < 3, "fcntl", EBADF);
    return 0;
  }

  @Override
  public void sysctlbyname(Arena arena, MemorySegment name, MemorySegment value, MemorySegment size)
      throws ErrnoException {
    Number number = sysctls.get(name.getString(0));
    require(number != null, "sysctlbyname", ENOENT);
    int width = number instanceof Integer ? 4 : 8;
    require(size.get(JAVA_LONG, 0) >= width, "sysctlbyname", 12);
    value.fill((byte) 0x55);
    if (width == 4) {
      value.set(JAVA_INT, 0, number.intValue());
    } else {
      value.set(JAVA_LONG, 0, number.longValue());
    }
    size.set(JAVA_LONG, 0, width);
  }

  @Override
  public void prlimit(
      Arena arena, int pid, int resource, MemorySegment next, MemorySegment previous)
      throws ErrnoException {
    throw new UnsupportedOperationException("prlimit");
  }

  @Override
  public long sysconf(Arena arena, int name) {
    throw new UnsupportedOperationException("sysconf");
  }

  @Override
  public void sysctl(
      Arena arena,
      MemorySegment name,
      MemorySegment previous,
      MemorySegment size,
      MemorySegment next)
      throws ErrnoException {
    throw new UnsupportedOperationException("sysctl");
  }

  @Override
  public void getrlimitusage(Arena arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException {
    throw new MissingFunctionException(CFunction.GETRLIMITUSAGE, new UnsatisfiedLinkError());
  }

  @Override
  public int getuid(Arena arena) {
    return realRoot ? 0 : 501;
  }

  @Override
  public int geteuid(Arena arena) {
    return root ? 0 : 501;
  }

  @Override
  public long procPidinfo(Arena arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    throw new UnsupportedOperationException("proc_pidinfo");
  }

  @Override
  public long procListpids(Arena arena, int type, int id, MemorySegment buffer)
      throws ErrnoException {
    throw new UnsupportedOperationException("proc_listpids");
  }

  @Override
  public void procPidRusage(Arena arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    throw new UnsupportedOperationException("proc_pid_rusage");
  }
}
