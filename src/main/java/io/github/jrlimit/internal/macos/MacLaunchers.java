package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Launchers;
import io.github.jrlimit.internal.launch.Program;
import io.github.jrlimit.internal.launch.Shell;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** How macOS starts a child under limits. */
public final class MacLaunchers implements Launchers {
  static Launchers create() {
    return new MacLaunchers();
  }

  /** Not /bin/sh, which can be set to be any of three shells, with different units. */
  @Override
  public List<Launcher> candidates(Map<String, String> environment) {
    return List.of(Shell.BASH);
  }

  @Override
  public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
    return limits.containsKey(Resource.AS)
            && limits.containsKey(Resource.RSS)
            && !limits.get(Resource.AS).equals(limits.get(Resource.RSS))
        ? Optional.of("AS and RSS are one limit on macOS, but differ here; give only one of them")
        : Optional.empty();
  }

  @Override
  public Optional<String> mayRefuse(Resource resource) {
    return switch (resource) {
      case AS, DATA, RSS, STACK ->
          Optional.of("macOS refuses a limit below what is already mapped; ask for more");
      default -> Optional.empty();
    };
  }

  /** The line ends at a "#" too, and must end within 512 bytes. */
  @Override
  public Pattern shebang() {
    return Pattern.compile("#!(?=[^#\n]{0,509}[#\n])[ \t]*([^ \t#\n\0]+)");
  }
}
