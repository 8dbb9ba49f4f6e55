package io.github.jrlimit.internal.freebsd;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.internal.bindings.freebsd.resource_h;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.locks.LockSupport;

/** One resource of one process, in a sysctl under {@code kern.proc}. */
record ProcSysctl(CLibrary c, int node, int pid, int resource) {
  private static final int TRIES = 100;
  private static final long PAUSE_NANOS = 1_000_000;

  MemorySegment read(Arena arena, MemorySegment value) throws ErrnoException {
    c.sysctl(arena, name(arena), value, arena.allocateFrom(JAVA_LONG, value.byteSize()), NULL);
    return value;
  }

  /** A process is busy while it is in exec, as a child that was just started often is. */
  void write(Arena arena, MemorySegment value) throws ErrnoException {
    for (int tries = 1; ; tries++) {
      try {
        c.sysctl(arena, name(arena), NULL, NULL, value);
        return;
      } catch (ErrnoException e) {
        if (e.errno() != resource_h.EBUSY() || tries == TRIES) {
          throw e;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  private MemorySegment name(Arena arena) {
    return arena.allocateFrom(
        JAVA_INT, resource_h.CTL_KERN(), resource_h.KERN_PROC(), node, pid, resource);
  }
}
