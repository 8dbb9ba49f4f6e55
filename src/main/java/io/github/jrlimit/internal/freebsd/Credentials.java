package io.github.jrlimit.internal.freebsd;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.internal.bindings.freebsd.resource_h;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** Who a process runs as, from its {@code struct kinfo_proc}. */
record Credentials(int realUid, int effectiveUid, boolean jailed) {
  private static final int ROOT = 0;

  /** Empty if the process is hidden, or has ended. */
  static Optional<Credentials> read(CLibrary c, Pid pid) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment info = new ProcSysctl(c).readInfo(arena, pid);
      int realUid = info.get(JAVA_INT, resource_h.KI_RUID_OFFSET());
      int effectiveUid = info.get(JAVA_INT, resource_h.KI_UID_OFFSET());
      long flags = info.get(JAVA_LONG, resource_h.KI_FLAG_OFFSET());
      boolean jailed = (flags & resource_h.P_JAILED()) != 0;
      return Optional.of(new Credentials(realUid, effectiveUid, jailed));
    } catch (ErrnoException hidden) {
      return Optional.empty();
    }
  }

  boolean isRealRoot() {
    return realUid == ROOT;
  }

  boolean isEffectiveRoot() {
    return effectiveUid == ROOT;
  }

  /** A jail takes most privileges from root: prison_priv_check in sys/kern/kern_jail.c. */
  boolean isRootOutsideJail() {
    return isEffectiveRoot() && !jailed;
  }
}
