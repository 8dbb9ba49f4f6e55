package io.github.jrlimit.internal.freebsd;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.github.jrlimit.internal.bindings.freebsd.resource_h;
import io.github.jrlimit.internal.explain.SystemSuspects;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.OptionalLong;

/** What else can stop a thread on FreeBSD. */
final class FreeBsdSuspects implements SystemSuspects {
  private final CLibrary c;

  private FreeBsdSuspects(CLibrary c) {
    this.c = c;
  }

  static SystemSuspects of(CLibrary c) {
    return new FreeBsdSuspects(c);
  }

  /** It counts only the segment of sbrk(2). */
  @Override
  public boolean dataCountsMaps() {
    return false;
  }

  @Override
  public OptionalLong threads() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment info = new ProcSysctl(c).readInfo(arena, Pid.SELF);
      return OptionalLong.of(info.get(JAVA_INT, resource_h.KI_NUMTHREADS_OFFSET()));
    } catch (ErrnoException refused) {
      return OptionalLong.empty();
    }
  }

  @Override
  public String whatElseStopsAThread() {
    return "On FreeBSD the usual cause is kern.threads.max_threads_per_proc, as NPROC does not count"
        + " threads.";
  }
}
