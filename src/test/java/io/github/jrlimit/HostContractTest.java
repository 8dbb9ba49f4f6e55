package io.github.jrlimit;

import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Witness;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.condition.OS;

/** The contract on the real kernel. */
@Forked(unprivileged = true)
class HostContractTest extends Contract {
  @Override
  protected Platform platform() {
    return Host.platform();
  }

  @Override
  protected String witness(Resource resource) {
    return Witness.own(resource);
  }

  @Override
  protected Set<Resource> extras() {
    Set<Resource> extras =
        switch (OS.current()) {
          case LINUX -> EnumSet.copyOf(LINUX_ONLY);
          case FREEBSD -> EnumSet.copyOf(FREEBSD_ONLY);
          default -> EnumSet.noneOf(Resource.class);
        };
    if (System.getProperty("os.version").matches("(1[0-3]\\.|14\\.[01]\\b).*")) {
      extras.remove(Resource.PIPEBUF);
    }
    return extras;
  }

  @Override
  protected long processCeiling() {
    return OS.MAC.isCurrentOs() ? Witness.sysctl("kern.maxprocperuid") : super.processCeiling();
  }
}
