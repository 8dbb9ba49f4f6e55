package io.github.jrlimit.internal.libc;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * The C functions in use, with C's arguments. Each also takes the caller's arena, for errno, and
 * throws instead of returning a status. One that the C library lacks throws {@link
 * UnsupportedOperationException}.
 */
public interface CLibrary {
  void getrlimit(SegmentAllocator arena, int resource, MemorySegment limit) throws ErrnoException;

  void setrlimit(SegmentAllocator arena, int resource, MemorySegment limit) throws ErrnoException;

  void getrusage(SegmentAllocator arena, int who, MemorySegment usage) throws ErrnoException;

  // Linux

  void prlimit(
      SegmentAllocator arena, int pid, int resource, MemorySegment next, MemorySegment previous)
      throws ErrnoException;

  long sysconf(SegmentAllocator arena, int name) throws ErrnoException;

  // macOS and FreeBSD

  /** Only reads: C's last two arguments are null and 0. */
  void sysctlbyname(
      SegmentAllocator arena, MemorySegment name, MemorySegment value, MemorySegment size)
      throws ErrnoException;

  // FreeBSD

  /** The lengths of {@code name} and {@code next} are those of their segments. */
  void sysctl(
      SegmentAllocator arena,
      MemorySegment name,
      MemorySegment previous,
      MemorySegment size,
      MemorySegment next)
      throws ErrnoException;

  void getrlimitusage(SegmentAllocator arena, int resource, int flags, MemorySegment usage)
      throws ErrnoException;

  // macOS

  int getuid(SegmentAllocator arena) throws ErrnoException;

  int geteuid(SegmentAllocator arena) throws ErrnoException;

  /** Returns the bytes written; for a null buffer, more than enough bytes. */
  int procPidinfo(SegmentAllocator arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException;

  /** Returns the bytes written; for a null buffer, more than enough bytes. */
  int procListpids(SegmentAllocator arena, int type, int id, MemorySegment buffer)
      throws ErrnoException;

  void procPidRusage(SegmentAllocator arena, int pid, int flavor, MemorySegment buffer)
      throws ErrnoException;
}
