package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.limits.OtherProcess;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.io.File;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** Starts a child, once it is sure that the kernel will keep its limits just as they are asked. */
public final class ChildStarter {
  /** Enough memory for a shell to expand the most arguments that exec takes. */
  private static final long SHELL_ROOM = 128 << 20;

  /** Each launcher and resource that have been seen to work together here. */
  private static final Set<Map.Entry<Launcher, Resource>> PROVEN = ConcurrentHashMap.newKeySet();

  private final ProcessLimits parent;
  private final Function<ProcessHandle, Optional<OtherProcess>> reach;
  private final Launchers system;
  private final Map<Resource, Limit> limits = new EnumMap<>(Resource.class);
  private final Map<Resource, Limit> inherited = new EnumMap<>(Resource.class);

  public ChildStarter(
      ProcessLimits parent,
      Function<ProcessHandle, Optional<OtherProcess>> reach,
      Launchers system,
      Map<Resource, Limit> limits) {
    this.parent = parent;
    this.reach = reach;
    this.system = system;
    this.limits.putAll(limits);
    this.limits.forEach(parent::requireSettable);
    this.limits.keySet().forEach(resource -> inherited.put(resource, parent.get(resource)));
  }

  public Process start(ProcessBuilder builder, List<Launcher> launchers) throws IOException {
    if (limits.isEmpty() || builder.command().isEmpty()) {
      return builder.start(); // An empty command gets ProcessBuilder's own exception.
    }
    try {
      Program program = Program.find(builder, system);
      requireKeptExactly(program);
      return start(builder, program, launchers);
    } catch (IOException e) {
      File folder = builder.directory();
      String in = folder == null ? "" : " (in directory \"" + folder + "\")";
      String name = builder.command().getFirst();
      throw new IOException("Cannot run program \"" + name + "\"" + in + ": " + e.getMessage(), e);
    }
  }

  private Process start(ProcessBuilder builder, Program program, List<Launcher> launchers)
      throws IOException {
    StringJoiner causes = new StringJoiner(". ", "no launcher can start it as asked. ", "");
    for (Launcher launcher : launchers) {
      Launch launch;
      try {
        launch = new Launch(launcher, program, limits);
        prove(launcher, program);
      } catch (IOException unfit) {
        causes.add(launcher.path() + ": " + unfit.getMessage());
        continue;
      }
      requireAccepted(launcher, program);
      Process child = launch.start(builder);
      Supplier<Launchers.Stage> stage = system.watch(child.toHandle(), launch);
      boolean runs = new Handover(Handover.PATIENCE, stage, () -> limitsAreSet(child)).await(child);
      // A failure that came before the program was seen may be the launcher's own.
      return runs || child.exitValue() == 0
          ? child
          : unlessLauncherFailed(child, launcher, program);
    }
    throw new IOException(causes.toString());
  }

  private void requireKeptExactly(Program program) throws IOException {
    failOn(system.obstacle(program, limits));
    for (Resource resource : limits.keySet()) {
      var low =
          parent.rules().ceiling(resource).filter(cap -> cap.rejects(limits.get(resource).hard()));
      failOn(
          low.map(
              cap ->
                  refused(
                      resource,
                      "it is above "
                          + cap.source()
                          + " ("
                          + cap.value()
                          + "), which binds root too")));
    }
  }

  /** Rehearses each resource once, as a launcher may be broken, too old or forbidden to set it. */
  private void prove(Launcher launcher, Program program) throws IOException {
    Map<Resource, Limit> untried = new EnumMap<>(limits);
    untried.keySet().removeIf(r -> doubt(r).isPresent() || isProven(launcher, r));
    if (!untried.isEmpty()) {
      failOn(Launch.rehearse(launcher, program, untried).map(Launch.Complaint::text));
      untried.keySet().forEach(resource -> PROVEN.add(Map.entry(launcher, resource)));
    }
  }

  /** A shell still allocates once its limits are set, so little memory is never safe for it. */
  private boolean isProven(Launcher launcher, Resource resource) {
    boolean starves =
        launcher instanceof Shell
            && (resource == Resource.AS || resource == Resource.DATA)
            && limits.get(resource).soft().orElse(SHELL_ROOM) < SHELL_ROOM;
    return !starves && PROVEN.contains(Map.entry(launcher, resource));
  }

  private void requireAccepted(Launcher launcher, Program program) throws IOException {
    for (Resource resource : limits.keySet()) {
      Optional<String> doubt = doubt(resource);
      if (doubt.isPresent()) {
        var complaint = Launch.rehearse(launcher, program, Map.of(resource, limits.get(resource)));
        failOn(complaint.map(it -> refused(resource, doubt.get() + " [" + it.text() + "]")));
      }
    }
  }

  /** Lowering a limit is almost always allowed, so most starts need no rehearsal. */
  private Optional<String> doubt(Resource resource) {
    return Bounds.exceeds(limits.get(resource).hard(), inherited.get(resource).hard())
        ? Optional.of(parent.failures().hardLimitTakesPrivilege(inherited.get(resource)))
        : system.mayRefuse(resource);
  }

  private Process unlessLauncherFailed(Process child, Launcher launcher, Program program)
      throws IOException {
    Optional<Launch.Complaint> complaint;
    try {
      complaint =
          Launch.rehearse(launcher, program, limits).filter(it -> it.status() == child.exitValue());
    } catch (IOException cannotTell) {
      return child; // The program may have run, and removed its directory.
    }
    complaint.ifPresent(_ -> child.destroy()); // Closes its pipes.
    failOn(complaint.map(it -> launcher.path() + ": " + it.text()));
    return child;
  }

  /** Setting them is the launcher's last act. On the way, a shell has soft equal to hard. */
  private boolean limitsAreSet(Process child) {
    Optional<OtherProcess> other = reach.apply(child.toHandle());
    if (other.isEmpty()) {
      return false;
    }
    try {
      for (Resource resource : limits.keySet()) {
        Limit asked = limits.get(resource);
        Limit now = parent.abi().toLimit(other.get().calls().get(resource));
        if (!now.equals(asked)
            && (now.equals(inherited.get(resource)) || now.equals(asked.withSoft(asked.hard())))) {
          return false;
        }
      }
      return true;
    } catch (ErrnoException e) {
      return e.errno()
          != parent.abi().number(Errno.ESRCH); // It has become another user's, or ended.
    }
  }

  private String refused(Resource resource, String cause) {
    return resource + " cannot be set to " + limits.get(resource) + ": " + cause;
  }

  private static void failOn(Optional<String> obstacle) throws IOException {
    if (obstacle.isPresent()) {
      throw new IOException(obstacle.get());
    }
  }
}
