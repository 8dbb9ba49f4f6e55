package io.github.jrlimit;

import io.github.jrlimit.internal.Bounds;
import io.github.jrlimit.internal.Host;
import io.github.jrlimit.internal.launch.Launch;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.platform.Ceiling;
import io.github.jrlimit.internal.platform.Platform;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Starts a program under limits that hold from its first instruction.
 *
 * {@snippet :
 * Map<Resource, Limit> limits = LimitFormat.parseAll("cpu=2:3, fsize=8M, core=0");
 * Process process = LimitedProcess.start(new ProcessBuilder("./solution"), limits);
 * }
 */
public final class LimitedProcess {
  private LimitedProcess() {}

  /**
   * Does what {@link ProcessBuilder#start} does, with the given limits in force, soft and hard, and
   * all others inherited. Neither the builder nor the JVM's own limits change.
   *
   * <p>A system program sets the limits on itself and then becomes the child, so the pid and exit
   * status are the child's own. That launcher is util-linux's {@code prlimit} where it serves, and
   * otherwise a shell. A shell interprets none of the caller's text, but may add or change the
   * variables {@code PWD}, {@code SHLVL} and {@code _}. What a launcher cannot do exactly is
   * refused, never rounded or dropped.
   *
   * @param builder the command, environment, directory and redirects
   * @param limits the child's limits
   * @return the child
   * @throws IOException if the program is missing or not executable, or a limit cannot be applied
   *     exactly; the program has not run
   * @throws IllegalArgumentException if a CPU limit is so large that it would overflow in the
   *     kernel
   * @throws IndexOutOfBoundsException if the command is empty
   * @throws UnsupportedOperationException if the system lacks one of the resources
   */
  public static Process start(ProcessBuilder builder, Map<Resource, Limit> limits)
      throws IOException {
    Objects.requireNonNull(builder, "builder");
    Objects.requireNonNull(limits, "limits");
    Platform platform = Host.require();
    return start(builder, limits, platform, platform.launchers());
  }

  static Process start(
      ProcessBuilder builder, Map<Resource, Limit> given, Platform platform, List<Launcher> through)
      throws IOException {
    Target self = Target.self(platform);
    Map<Resource, Limit> limits = validCopy(self, given);
    if (limits.isEmpty() || builder.command().isEmpty()) {
      return builder.start(); // An empty command gets ProcessBuilder's own exception.
    }
    try {
      requireKeptExactly(platform, limits);
      Launch launch = Launch.plan(builder, limits, through);
      for (Map.Entry<Resource, Limit> entry : limits.entrySet()) {
        requireAccepted(self, launch, entry.getKey(), entry.getValue());
      }
      return launch.start();
    } catch (IOException e) {
      String in =
          builder.directory() == null ? "" : " (in directory \"" + builder.directory() + "\")";
      throw new IOException(
          "Cannot run program \""
              + builder.command().getFirst()
              + "\""
              + in
              + ": "
              + e.getMessage(),
          e);
    }
  }

  private static Map<Resource, Limit> validCopy(Target self, Map<Resource, Limit> given) {
    Map<Resource, Limit> limits = new EnumMap<>(Resource.class);
    given.forEach(
        (resource, limit) -> {
          self.requireSupported(resource);
          self.requireSafe(resource, Objects.requireNonNull(limit, "a limit is null").soft());
          self.requireSafe(resource, limit.hard());
          limits.put(resource, limit);
        });
    return limits;
  }

  private static void requireKeptExactly(Platform platform, Map<Resource, Limit> limits)
      throws IOException {
    Optional<String> altered = platform.alters(limits);
    if (altered.isPresent()) {
      throw new IOException(altered.get());
    }
    for (Map.Entry<Resource, Limit> entry : limits.entrySet()) {
      Optional<Ceiling> ceiling = platform.ceiling(entry.getKey());
      if (ceiling.isPresent() && ceiling.get().rejects(entry.getValue().hard())) {
        throw refused(
            entry.getKey(),
            entry.getValue(),
            "it is above " + ceiling.get() + ", which binds root too; ask for no more than that");
      }
    }
  }

  /** Lowering a limit is almost always allowed, so most starts need no rehearsal. */
  private static void requireAccepted(Target self, Launch launch, Resource resource, Limit limit)
      throws IOException {
    Platform platform = self.platform();
    Limit own = platform.toLimit(self.read(resource));
    boolean raises = Bounds.exceeds(limit.hard(), own.hard());
    if (raises || platform.mayRefuseLowering(resource)) {
      Optional<String> complaint = launch.rehearse(resource, limit);
      if (complaint.isPresent()) {
        String cause =
            raises
                ? Refusal.hardTakesPrivilege(platform, own)
                : platform.name() + " refuses a limit below what a process already has mapped";
        throw refused(resource, limit, cause + " [" + complaint.get() + "]");
      }
    }
  }

  private static IOException refused(Resource resource, Limit limit, String cause) {
    return new IOException(resource + " cannot be set to " + limit + ": " + cause);
  }
}
