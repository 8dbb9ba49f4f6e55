package io.github.jrlimit;

import io.github.jrlimit.internal.Bounds;
import io.github.jrlimit.internal.launch.Launch;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.platform.Ceiling;
import io.github.jrlimit.internal.platform.Platform;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Starts a child, once it is sure that the kernel will keep its limits just as they are asked. */
final class Child {
  private final Platform platform;
  private final Target parent;
  private final Map<Resource, Limit> limits = new EnumMap<>(Resource.class);

  Child(Platform platform, Map<Resource, Limit> limits) {
    this.platform = platform;
    this.parent = Target.self(platform);
    this.limits.putAll(limits);
    this.limits.forEach(parent::requireSettable);
  }

  Process start(ProcessBuilder builder, List<Launcher> launchers) throws IOException {
    if (limits.isEmpty() || builder.command().isEmpty()) {
      return builder.start(); // An empty command gets ProcessBuilder's own exception.
    }
    try {
      requireKeptExactly();
      Launch launch = Launch.plan(builder, limits, launchers);
      for (Resource resource : limits.keySet()) {
        requireAccepted(launch, resource);
      }
      return launch.start();
    } catch (IOException e) {
      String program = builder.command().getFirst();
      String in =
          builder.directory() == null ? "" : " (in directory \"" + builder.directory() + "\")";
      throw new IOException(
          "Cannot run program \"%s\"%s: %s".formatted(program, in, e.getMessage()), e);
    }
  }

  private void requireKeptExactly() throws IOException {
    Optional<String> altered = platform.alters(limits);
    if (altered.isPresent()) {
      throw new IOException(altered.get());
    }
    for (Resource resource : limits.keySet()) {
      Optional<Ceiling> ceiling = platform.ceiling(resource);
      if (ceiling.isPresent() && ceiling.get().rejects(limits.get(resource).hard())) {
        throw refused(
            resource, "it is above " + ceiling.get() + ", which binds root too; ask for no more");
      }
    }
  }

  /** Lowering a limit is almost always allowed, so most starts need no rehearsal. */
  private void requireAccepted(Launch launch, Resource resource) throws IOException {
    Limit inherited = parent.get(resource);
    boolean raises = Bounds.exceeds(limits.get(resource).hard(), inherited.hard());
    if (raises || platform.mayRefuseLowering(resource)) {
      Optional<String> complaint = launch.rehearse(resource, limits.get(resource));
      if (complaint.isPresent()) {
        String cause =
            raises
                ? Refusal.hardTakesPrivilege(platform, inherited)
                : platform.name() + " refuses a limit below what is already mapped; ask for more";
        throw refused(resource, cause + " [" + complaint.get() + "]");
      }
    }
  }

  private IOException refused(Resource resource, String cause) {
    return new IOException(resource + " cannot be set to " + limits.get(resource) + ": " + cause);
  }
}
