package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.util.Optional;
import java.util.OptionalLong;

/** What FreeBSD does with a limit: kern_proc_setrlimit in sys/kern/kern_resource.c. */
final class FreeBsdRules implements Rules {
  /** The kernel multiplies seconds by the processor's tick rate, a few billion, unchecked. */
  private static final long LARGEST_CPU_SECONDS = Integer.MAX_VALUE;

  private final OwnCalls ownCalls;
  private final CLibrary c;

  FreeBsdRules(OwnCalls ownCalls, CLibrary c) {
    this.ownCalls = ownCalls;
    this.c = c;
  }

  @Override
  public boolean supports(Resource resource) {
    if (resource == Resource.PIPEBUF) { // It came with FreeBSD 14.2.
      return kernelKnows(resource);
    }
    return ownCalls.abi().number(resource).isPresent();
  }

  private boolean kernelKnows(Resource resource) {
    try {
      ownCalls.get(resource);
      return true;
    } catch (ErrnoException unknown) {
      return false;
    }
  }

  @Override
  public Optional<Cap.Ceiling> ceiling(Resource resource) {
    BsdSysctls sysctls = new BsdSysctls(c);
    return switch (resource) {
      case DATA -> sysctls.cuttingCeiling(Sysctl.KERN_MAXDSIZ);
      case NOFILE -> sysctls.cuttingCeiling(Sysctl.KERN_MAXFILESPERPROC);
      case NPROC -> sysctls.cuttingCeiling(Sysctl.KERN_MAXPROCPERUID);
      case STACK -> sysctls.cuttingCeiling(Sysctl.KERN_MAXSSIZ);
      case AS, CORE, CPU, FSIZE, KQUEUES, MEMLOCK, NPTS, PIPEBUF, RSS, SBSIZE, SWAP, UMTXP ->
          Optional.empty();
      case LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME, SIGPENDING -> Optional.empty(); // Not on FreeBSD.
    };
  }

  @Override
  public long largestSafe(Resource resource) {
    return resource == Resource.CPU ? LARGEST_CPU_SECONDS : Long.MAX_VALUE;
  }

  @Override
  public OptionalLong softThatAllowsAll(Resource resource) {
    return OptionalLong.empty();
  }

  @Override
  public boolean nprocCountsThreads() {
    return false;
  }

  /** The counters that go through chglimit skip the check for a limit of 0. */
  @Override
  public boolean zeroIsUnlimited(Resource resource) {
    return switch (resource) {
      case KQUEUES, NPTS, PIPEBUF, UMTXP -> true;
      case AS, CORE, CPU, DATA, FSIZE, MEMLOCK, NOFILE, NPROC, RSS, SBSIZE, STACK, SWAP -> false;
      case LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME, SIGPENDING -> false; // Not on FreeBSD.
    };
  }

  @Override
  public boolean blocksAllUse(Resource resource, RawLimit limit) {
    return false;
  }

  /** It cuts a limit to its ceiling, and raises an NPROC of 0 to 1, all in silence. */
  @Override
  public boolean mayAlter(Resource resource, RawLimit written) {
    return true;
  }
}
