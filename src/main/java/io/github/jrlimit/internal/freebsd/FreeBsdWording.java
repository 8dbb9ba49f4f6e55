package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.limits.SystemWording;
import java.util.Optional;

/** How messages speak of FreeBSD. */
final class FreeBsdWording implements SystemWording {
  @Override
  public String systemName() {
    return "FreeBSD";
  }

  @Override
  public String privilege() {
    return "root";
  }

  @Override
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    return Optional.empty();
  }
}
