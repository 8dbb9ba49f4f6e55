package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Launchers;
import io.github.jrlimit.internal.launch.Program;
import io.github.jrlimit.internal.launch.Shell;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** How FreeBSD starts a child under limits. */
public final class FreeBsdLaunchers implements Launchers {
  static Launchers create() {
    return new FreeBsdLaunchers();
  }

  @Override
  public List<Launcher> candidates(Map<String, String> environment) {
    return List.of(Shell.FREEBSD_SH);
  }

  @Override
  public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
    return limits.getOrDefault(Resource.NPROC, Limit.UNLIMITED).soft().equals(OptionalLong.of(0))
        ? Optional.of("FreeBSD turns an NPROC limit of 0 into 1; write 1, which allows no fork")
        : Optional.empty();
  }
}
