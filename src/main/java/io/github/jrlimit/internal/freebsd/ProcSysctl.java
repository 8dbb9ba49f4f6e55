package io.github.jrlimit.internal.freebsd;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.internal.bindings.freebsd.resource_h;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** The sysctls under {@code kern.proc}, each named by its node, a pid and perhaps a resource. */
final class ProcSysctl {
  private static final int MOST_TRIES = 100;
  private static final Duration PAUSE = Duration.ofMillis(1);

  private final CLibrary c;

  ProcSysctl(CLibrary c) {
    this.c = c;
  }

  /** Fills the buffer. */
  void read(Arena arena, MemorySegment buffer, int... name) throws ErrnoException {
    MemorySegment size = arena.allocateFrom(JAVA_LONG, buffer.byteSize());
    c.sysctl(arena, fullName(arena, name), buffer, size, NULL);
  }

  /** The process's {@code struct kinfo_proc}. */
  MemorySegment readInfo(Arena arena, Pid pid) throws ErrnoException {
    MemorySegment info = arena.allocate(resource_h.KINFO_PROC_SIZE(), Long.BYTES);
    read(arena, info, resource_h.KERN_PROC_PID(), pid.realNumber());
    return info;
  }

  /** A process is busy while it is in exec, as a child that was just started often is. */
  void write(Arena arena, MemorySegment value, int... name) throws ErrnoException {
    for (int tries = 1; ; tries++) {
      try {
        c.sysctl(arena, fullName(arena, name), NULL, NULL, value);
        return;
      } catch (ErrnoException failure) {
        if (failure.errno() != resource_h.EBUSY() || tries == MOST_TRIES) {
          throw failure;
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }

  private static MemorySegment fullName(Arena arena, int... name) {
    IntStream kernProc = IntStream.of(resource_h.CTL_KERN(), resource_h.KERN_PROC());
    return arena.allocateFrom(JAVA_INT, IntStream.concat(kernProc, IntStream.of(name)).toArray());
  }
}
