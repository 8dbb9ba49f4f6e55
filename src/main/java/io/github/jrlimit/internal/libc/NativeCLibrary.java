package io.github.jrlimit.internal.libc;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.Charset;

/** The real C library. */
public final class NativeCLibrary implements CLibrary {
  private static final int NO_SUCH_RESOURCE = -1;

  private final SymbolTable symbols;
  private final Downcalls downcalls;

  private NativeCLibrary(SymbolTable symbols) {
    this.symbols = symbols;
    this.downcalls = new Downcalls(symbols);
  }

  /** Makes one harmless call, which throws a {@link LinkageError} if this JVM cannot call C. */
  public static CLibrary link(SymbolTable symbols) {
    symbols.getrlimitWithoutErrno(NO_SUCH_RESOURCE, NULL);
    return new NativeCLibrary(symbols);
  }

  /**
   * jextract has linked this function already, and linking it again, to capture errno, would add
   * about a tenth to a new JVM's first answer. The call only reads, so it is made the cheap way,
   * and repeated for its errno if it fails.
   */
  @Override
  public void getrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException {
    if (symbols.getrlimitWithoutErrno(resource, limit) != 0) {
      downcalls.call(
          arena,
          CFunction.GETRLIMIT,
          (handle, state) -> (int) handle.invokeExact(state, resource, limit));
    }
  }

  @Override
  public void setrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException {
    downcalls.call(
        arena,
        CFunction.SETRLIMIT,
        (handle, state) -> (int) handle.invokeExact(state, resource, limit));
  }

  @Override
  public void getrusage(Arena arena, int who, MemorySegment usage) throws ErrnoException {
    downcalls.call(
        arena, CFunction.GETRUSAGE, (handle, state) -> (int) handle.invokeExact(state, who, usage));
  }

  @Override
  public int open(Arena arena, MemorySegment path, int flags) throws ErrnoException {
    return (int)
        downcalls.call(
            arena, CFunction.OPEN, (handle, state) -> (int) handle.invokeExact(state, path, flags));
  }

  @Override
  public void close(Arena arena, int descriptor) throws ErrnoException {
    downcalls.call(
        arena, CFunction.CLOSE, (handle, state) -> (int) handle.invokeExact(state, descriptor));
  }

  @Override
  @SuppressWarnings("restricted")
  public String strerror(Arena arena, int errno) throws ErrnoException {
    long address =
        downcalls.call(
            arena,
            CFunction.STRERROR,
            (handle, state) -> ((MemorySegment) handle.invokeExact(state, errno)).address());
    MemorySegment text = MemorySegment.ofAddress(address).reinterpret(Long.MAX_VALUE);
    long length = 0;
    while (text.get(JAVA_BYTE, length) != 0) {
      length++;
    }
    // Not getString, which knows only a few of the charsets that a locale may have.
    Charset charset = Charset.forName(System.getProperty("native.encoding"), UTF_8);
    return new String(text.asSlice(0, length).toArray(JAVA_BYTE), charset);
  }

  @Override
  public int fcntl(Arena arena, int descriptor, int command) throws ErrnoException {
    return (int)
        downcalls.call(
            arena,
            CFunction.FCNTL,
            (handle, state) -> (int) handle.invokeExact(state, descriptor, command));
  }

  @Override
  public void prlimit(Arena arena, int pid, int resource, MemorySegment next, MemorySegment old)
      throws ErrnoException {
    downcalls.call(
        arena,
        CFunction.PRLIMIT,
        (handle, state) -> (int) handle.invokeExact(state, pid, resource, next, old));
  }

  @Override
  public long sysconf(Arena arena, int name) throws ErrnoException {
    return downcalls.call(
        arena, CFunction.SYSCONF, (handle, state) -> (long) handle.invokeExact(state, name));
  }

  @Override
  public void sysctlbyname(Arena arena, MemorySegment name, MemorySegment old, MemorySegment size)
      throws ErrnoException {
    downcalls.call(
        arena,
        CFunction.SYSCTLBYNAME,
        (handle, state) -> (int) handle.invokeExact(state, name, old, size, NULL, 0L));
  }

  @Override
  public void sysctl(
      Arena arena, MemorySegment name, MemorySegment old, MemorySegment size, MemorySegment next)
      throws ErrnoException {
    int nameLength = (int) (name.byteSize() / Integer.BYTES);
    long nextSize = next.byteSize();
    downcalls.call(
        arena,
        CFunction.SYSCTL,
        (handle, state) ->
            (int) handle.invokeExact(state, name, nameLength, old, size, next, nextSize));
  }

  @Override
  public void getrlimitusage(Arena arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException {
    downcalls.call(
        arena,
        CFunction.GETRLIMITUSAGE,
        (handle, state) -> (int) handle.invokeExact(state, resource, flags, usage));
  }

  @Override
  public int getuid(Arena arena) throws ErrnoException {
    return (int)
        downcalls.call(arena, CFunction.GETUID, (handle, state) -> (int) handle.invokeExact(state));
  }

  @Override
  public int geteuid(Arena arena) throws ErrnoException {
    return (int)
        downcalls.call(
            arena, CFunction.GETEUID, (handle, state) -> (int) handle.invokeExact(state));
  }

  @Override
  public long procPidinfo(Arena arena, int pid, int kind, MemorySegment out) throws ErrnoException {
    long unusedArgument = 0;
    int size = (int) out.byteSize();
    return downcalls.call(
        arena,
        CFunction.PROC_PIDINFO,
        (handle, state) -> (int) handle.invokeExact(state, pid, kind, unusedArgument, out, size));
  }

  @Override
  public long procListpids(Arena arena, int kind, int id, MemorySegment out) throws ErrnoException {
    int size = (int) out.byteSize();
    return downcalls.call(
        arena,
        CFunction.PROC_LISTPIDS,
        (handle, state) -> (int) handle.invokeExact(state, kind, id, out, size));
  }

  @Override
  public void procPidRusage(Arena arena, int pid, int kind, MemorySegment out)
      throws ErrnoException {
    downcalls.call(
        arena,
        CFunction.PROC_PID_RUSAGE,
        (handle, state) -> (int) handle.invokeExact(state, pid, kind, out));
  }
}
