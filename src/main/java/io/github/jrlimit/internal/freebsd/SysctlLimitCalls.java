package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.bindings.freebsd.resource_h;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.libc.CFunction;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** Reads and writes another process's limits through the sysctl {@code kern.proc.rlimit}. */
final class SysctlLimitCalls implements LimitCalls {
  private final Abi abi;
  private final CLibrary c;
  private final Pid pid;

  SysctlLimitCalls(Abi abi, CLibrary c, Pid pid) {
    this.abi = abi;
    this.c = c;
    this.pid = pid;
  }

  @Override
  public CFunction setter() {
    return CFunction.SYSCTL;
  }

  @Override
  public RawLimit get(Resource resource) throws ErrnoException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment struct = abi.allocateRlimit(arena);
      new ProcSysctl(c).read(arena, struct, name(resource));
      return abi.readRlimit(struct);
    }
  }

  @Override
  public void set(Resource resource, RawLimit limit) throws ErrnoException {
    try (Arena arena = Arena.ofConfined()) {
      new ProcSysctl(c).write(arena, abi.allocateRlimit(arena, limit), name(resource));
    }
  }

  /** A write takes the right to debug the process: p_candebug in sys/kern/kern_prot.c. */
  @Override
  public boolean isForbidden() {
    Optional<Credentials> caller = Credentials.read(c, Pid.SELF);
    Optional<Credentials> target = Credentials.read(c, pid);
    if (caller.isEmpty() || target.isEmpty() || caller.get().isEffectiveRoot()) {
      return false;
    }
    int uid = caller.get().effectiveUid();
    return target.get().realUid() != uid || target.get().effectiveUid() != uid;
  }

  private int[] name(Resource resource) {
    int number = abi.number(resource).orElseThrow();
    return new int[] {resource_h.KERN_PROC_RLIMIT(), pid.number(), number};
  }
}
