package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/**
 * A system program that sets limits on itself and then execs another. It exits with 1 if a limit is
 * refused, and with 126 if the other cannot be executed.
 */
public interface Launcher {
  /** Its fixed, absolute path. */
  String path();

  /** What to install to get it. */
  String product();

  /**
   * The command that starts the program through this launcher.
   *
   * @param spawner for a launcher that must be tried out before it can tell
   * @throws IOException if the program would not get exactly what was asked; the message says what
   *     would work
   */
  Command command(Program program, Map<Resource, Limit> limits, Spawner spawner) throws IOException;

  /** Whether this limit may stop the launcher itself, though another on the resource did not. */
  boolean mayFailUnder(Resource resource, Limit limit);

  /** The limit that the launcher has for a moment on its way to this one; empty if it has none. */
  Optional<Limit> stepTowards(Limit limit);
}
