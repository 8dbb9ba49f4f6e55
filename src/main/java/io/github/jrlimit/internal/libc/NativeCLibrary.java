package io.github.jrlimit.internal.libc;

import static java.lang.foreign.MemorySegment.NULL;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The real C library. Each function is linked on first use; setrlimit, which must be fast, is then
 * a constant in a class of its own.
 */
public final class NativeCLibrary implements CLibrary {
  /** Static, as a process has one C library and a downcall is fast only when it is a constant. */
  private static volatile Symbol.Table symbols;

  private final Map<String, Downcall> downcalls = new ConcurrentHashMap<>();

  private NativeCLibrary() {}

  /** The running system's C library, whose functions the table finds. */
  public static CLibrary of(Symbol.Table table) {
    symbols = table;
    return new NativeCLibrary();
  }

  /**
   * jextract has linked this function already, and linking it again is a twelfth of a new JVM's
   * first answer. As it only reads, that can wait for a failure, which is then repeated for errno.
   */
  @Override
  public void getrlimit(SegmentAllocator arena, int resource, MemorySegment limit)
      throws ErrnoException {
    if (!tryGetrlimit(resource, limit)) {
      linked("getrlimit").callWithStruct(arena, resource, limit);
    }
  }

  private static boolean tryGetrlimit(int resource, MemorySegment limit) {
    try {
      return symbols.tryGetrlimit(resource, limit) == 0;
    } catch (LinkageError absent) {
      return false;
    }
  }

  @Override
  public void setrlimit(SegmentAllocator arena, int resource, MemorySegment limit)
      throws ErrnoException {
    final class C {
      static final Downcall CALL = Downcall.link(symbols, "setrlimit");
    }
    C.CALL.callWithStruct(arena, resource, limit);
  }

  @Override
  public void getrusage(SegmentAllocator arena, int who, MemorySegment usage)
      throws ErrnoException {
    linked("getrusage").callWithStruct(arena, who, usage);
  }

  @Override
  public void prlimit(
      SegmentAllocator arena, int pid, int resource, MemorySegment next, MemorySegment previous)
      throws ErrnoException {
    linked("prlimit").call(arena, -1, pid, resource, next, previous);
  }

  @Override
  public long sysconf(SegmentAllocator arena, int name) throws ErrnoException {
    return linked("sysconf").call(arena, -1, name);
  }

  @Override
  public void sysctlbyname(
      SegmentAllocator arena, MemorySegment name, MemorySegment value, MemorySegment size)
      throws ErrnoException {
    linked("sysctlbyname").call(arena, -1, name, value, size, NULL, 0L);
  }

  @Override
  public void sysctl(
      SegmentAllocator arena,
      MemorySegment name,
      MemorySegment previous,
      MemorySegment size,
      MemorySegment next)
      throws ErrnoException {
    int length = (int) (name.byteSize() / Integer.BYTES);
    linked("sysctl").call(arena, -1, name, length, previous, size, next, next.byteSize());
  }

  @Override
  public void getrlimitusage(SegmentAllocator arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException {
    linked("getrlimitusage").call(arena, -1, resource, flags, usage);
  }

  @Override
  public int getuid(SegmentAllocator arena) throws ErrnoException {
    return (int) linked("getuid").call(arena, -1);
  }

  @Override
  public int geteuid(SegmentAllocator arena) throws ErrnoException {
    return (int) linked("geteuid").call(arena, -1);
  }

  @Override
  public int procPidinfo(SegmentAllocator arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    int size = (int) buffer.byteSize();
    return (int) linked("proc_pidinfo").call(arena, 0, pid, flavor, 0L, buffer, size);
  }

  @Override
  public int procListpids(SegmentAllocator arena, int type, int id, MemorySegment buffer)
      throws ErrnoException {
    int size = (int) buffer.byteSize();
    return (int) linked("proc_listpids").call(arena, 0, type, id, buffer, size);
  }

  @Override
  public void procPidRusage(SegmentAllocator arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException {
    linked("proc_pid_rusage").call(arena, -1, pid, flavor, buffer);
  }

  private Downcall linked(String function) {
    return downcalls.computeIfAbsent(function, name -> Downcall.link(symbols, name));
  }
}
