package io.github.jrlimit.internal.linux;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.limits.SystemWording;
import java.util.Optional;
import java.util.OptionalLong;

/** How messages speak of Linux. */
final class LinuxWording implements SystemWording {
  private final Rules rules;

  LinuxWording(Rules rules) {
    this.rules = rules;
  }

  @Override
  public String systemName() {
    return "Linux";
  }

  @Override
  public String privilege() {
    return "CAP_SYS_RESOURCE, which root in a container often lacks";
  }

  @Override
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    if (errno != Errno.EPERM || resource != Resource.NOFILE) {
      return Optional.empty();
    }
    // fs.nr_open cannot be read when no descriptor is free, but it always fits in an int.
    Optional<Cap.Ceiling> nrOpen = rules.ceiling(Resource.NOFILE);
    long highestAllowed = nrOpen.isPresent() ? nrOpen.get().value() : Integer.MAX_VALUE;
    if (!Bounds.exceeds(asked.hard(), OptionalLong.of(highestAllowed))) {
      return Optional.empty();
    }
    String setting = nrOpen.isPresent() ? "fs.nr_open (" + highestAllowed + ")" : "fs.nr_open";
    return Optional.of(
        "the hard limit cannot be above %s, even for root; ask for less, or raise that"
            .formatted(setting));
  }
}
