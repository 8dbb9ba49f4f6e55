package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.Exemption;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What bounds this process on macOS besides its limits, which it escapes, and what it uses. */
final class MacFacts implements ProcessFacts {
  /** MAXSSIZ in xnu. A stack stops one page short of it, whatever the limit is. */
  private static final long MOST_STACK_BYTES = 64 << 20;

  private final Rules rules;
  private final BsdSysctls sysctls;
  private final MacUser user;
  private final MacUsage usage;

  private MacFacts(CLibrary c, OwnCalls ownCalls, Rules rules) {
    this.rules = rules;
    this.sysctls = new BsdSysctls(c);
    this.user = new MacUser(c);
    this.usage = new MacUsage(c, ownCalls);
  }

  static ProcessFacts of(CLibrary c, OwnCalls ownCalls, Rules rules) {
    return new MacFacts(c, ownCalls, rules);
  }

  @Override
  public List<Cap> caps(Resource resource) {
    List<Cap> caps = new ArrayList<>();
    if (resource == Resource.NOFILE) {
      rules.ceiling(resource).ifPresent(caps::add);
      sysctls.total(Sysctl.KERN_MAXFILES).ifPresent(caps::add);
    } else if (resource == Resource.NPROC) {
      // macOS checks kern.maxprocperuid when the limit is set, not when a process is started.
      sysctls.total(Sysctl.KERN_MAXPROC).ifPresent(caps::add);
    } else if (resource == Resource.MEMLOCK) {
      // add_wire_counts in osfmk/vm/vm_map.c checks both, for root too.
      sysctls.unhonouredCeiling(Sysctl.VM_USER_WIRE_LIMIT).ifPresent(caps::add);
      sysctls.total(Sysctl.VM_GLOBAL_USER_WIRE_LIMIT).ifPresent(caps::add);
    } else if (resource == Resource.STACK) {
      caps.add(new Cap.Fixed("MAXSSIZ", MOST_STACK_BYTES - sysctls.pageSize().orElse(0)));
    }
    return caps;
  }

  @Override
  public Optional<Exemption> exemption(Resource resource) {
    boolean isExempt = resource == Resource.NPROC && user.isRealRoot();
    return isExempt ? Optional.of(Exemption.ROOT) : Optional.empty();
  }

  @Override
  public OptionalLong usage(Resource resource) {
    return usage.of(resource);
  }

  /** RSS is another name for the limit on AS, so it counts what is mapped. */
  @Override
  public OptionalLong usageOfLimit(Resource resource) {
    return usage.of(resource == Resource.RSS ? Resource.AS : resource);
  }

  @Override
  public OptionalLong usageAtMost(Resource resource) {
    return OptionalLong.empty();
  }

  /** Of the system's totals, a sysctl counts only the files. */
  @Override
  public OptionalLong usageOf(Cap cap, Resource resource) {
    if (cap instanceof Cap.Total total) {
      boolean isFiles = total.sysctl() == Sysctl.KERN_MAXFILES;
      return isFiles ? sysctls.read("kern.num_files") : OptionalLong.empty();
    }
    return usage(resource);
  }

  @Override
  public long ownTasks() {
    return 1;
  }

  @Override
  public Optional<Sysctl> unreadableFileCap(Errno shortage, Limit limit) {
    return Optional.empty();
  }
}
