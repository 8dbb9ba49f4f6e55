package io.github.jrlimit.internal.libc;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * The C functions in use, with C's arguments. Each also takes the caller's arena, for errno, and
 * throws instead of returning a status. One that the C library lacks throws {@link
 * MissingFunctionException}.
 */
public interface CLibrary {
  void getrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException;

  void setrlimit(Arena arena, int resource, MemorySegment limit) throws ErrnoException;

  void getrusage(Arena arena, int who, MemorySegment usage) throws ErrnoException;

  /** Returns the descriptor. It takes no mode, so it cannot create a file. */
  int open(Arena arena, MemorySegment path, int flags) throws ErrnoException;

  void close(Arena arena, int descriptor) throws ErrnoException;

  /** The text for an errno, in the language of the process's locale. */
  String strerror(Arena arena, int errno) throws ErrnoException;

  /** Only for a command that takes no argument. */
  int fcntl(Arena arena, int descriptor, int command) throws ErrnoException;

  // Linux

  void prlimit(Arena arena, int pid, int resource, MemorySegment next, MemorySegment old)
      throws ErrnoException;

  long sysconf(Arena arena, int name) throws ErrnoException;

  // macOS and FreeBSD

  /** Only reads: C's last two arguments are null and 0. */
  void sysctlbyname(Arena arena, MemorySegment name, MemorySegment old, MemorySegment size)
      throws ErrnoException;

  // FreeBSD

  /** The lengths of {@code name} and {@code next} are those of their segments. */
  void sysctl(
      Arena arena, MemorySegment name, MemorySegment old, MemorySegment size, MemorySegment next)
      throws ErrnoException;

  void getrlimitusage(Arena arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException;

  // macOS

  int getuid(Arena arena) throws ErrnoException;

  int geteuid(Arena arena) throws ErrnoException;

  /** Returns the bytes written; for a null buffer, more than enough bytes. */
  long procPidinfo(Arena arena, int pid, int kind, MemorySegment out) throws ErrnoException;

  /** Returns the bytes written; for a null buffer, more than enough bytes. */
  long procListpids(Arena arena, int kind, int id, MemorySegment out) throws ErrnoException;

  void procPidRusage(Arena arena, int pid, int kind, MemorySegment out) throws ErrnoException;
}
