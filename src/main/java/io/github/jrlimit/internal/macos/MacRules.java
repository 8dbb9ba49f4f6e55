package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.Optional;
import java.util.OptionalLong;

/** What macOS does with a limit: dosetrlimit in xnu's bsd/kern/kern_resource.c. */
final class MacRules implements Rules {
  private final Abi abi;
  private final CLibrary c;

  MacRules(Abi abi, CLibrary c) {
    this.abi = abi;
    this.c = c;
  }

  @Override
  public boolean supports(Resource resource) {
    return abi.number(resource).isPresent();
  }

  @Override
  public Optional<Cap.Ceiling> ceiling(Resource resource) {
    BsdSysctls sysctls = new BsdSysctls(c);
    if (resource == Resource.NOFILE) {
      return sysctls.unhonouredCeiling(Sysctl.KERN_MAXFILESPERPROC);
    }
    if (resource == Resource.NPROC) {
      boolean isRoot = new MacUser(c).isEffectiveRoot();
      return sysctls.cuttingCeiling(isRoot ? Sysctl.KERN_MAXPROC : Sysctl.KERN_MAXPROCPERUID);
    }
    return Optional.empty();
  }

  @Override
  public long largestSafe(Resource resource) {
    return Long.MAX_VALUE;
  }

  @Override
  public OptionalLong softThatAllowsAll(Resource resource) {
    return OptionalLong.empty();
  }

  @Override
  public boolean nprocCountsThreads() {
    return false;
  }

  @Override
  public boolean zeroIsUnlimited(Resource resource) {
    return false;
  }

  @Override
  public boolean blocksAllUse(Resource resource, RawLimit limit) {
    return false;
  }

  /** Which limits are cut to a ceiling differs from release to release. */
  @Override
  public boolean mayAlter(Resource resource, RawLimit written) {
    return true;
  }
}
