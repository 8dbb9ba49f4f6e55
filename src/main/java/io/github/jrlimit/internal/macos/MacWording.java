package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.limits.SystemWording;
import java.util.Optional;

/** How messages speak of macOS. */
final class MacWording implements SystemWording {
  private static final String SET_STACK_EARLIER =
      "; set it before the JVM starts, or for a child with LimitedProcess";

  @Override
  public String systemName() {
    return "macOS";
  }

  @Override
  public String privilege() {
    return "root";
  }

  @Override
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    if (errno != Errno.EINVAL) {
      return Optional.empty();
    }
    if (resource == Resource.AS || resource == Resource.DATA || resource == Resource.RSS) {
      return Optional.of(
          "macOS refuses a soft limit below what is already mapped, often hundreds of GiB;"
              + " ask for more than usage(AS), or for unlimited");
    }
    if (resource != Resource.STACK) {
      return Optional.empty();
    }
    if (Bounds.exceeds(current.soft(), asked.soft())) {
      return Optional.of(
          "macOS lets only the main thread lower the stack limit, and Java runs on others"
              + SET_STACK_EARLIER);
    }
    return Optional.of(
        "macOS fixes the stack limit of a program that was linked with a stack size"
            + SET_STACK_EARLIER);
  }
}
