package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.linux.advice.Place.Container;
import io.github.jrlimit.internal.linux.advice.Place.CronJob;
import io.github.jrlimit.internal.linux.advice.Place.Engine;
import io.github.jrlimit.internal.linux.advice.Place.Login;
import io.github.jrlimit.internal.linux.advice.Place.Owner;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import io.github.jrlimit.internal.linux.advice.Place.Starter;
import io.github.jrlimit.internal.linux.advice.Place.UserManager;
import io.github.jrlimit.internal.linux.proc.Cgroup;
import io.github.jrlimit.internal.linux.proc.Cgroups;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Detects where a process runs: a container by the files and variables that its engine leaves or by
 * its cgroup, and a service, login or job by the innermost unit in its cgroup's path.
 */
final class PlaceFinder {
  /** The loginuid of a process that no login led to. */
  private static final long NO_LOGIN = 4_294_967_295L;

  /** sd_booted(3) looks for this folder. */
  private static final String SYSTEMD_IS_RUNNING = "/run/systemd/system";

  /** systemd keeps a link "invocation:x.service" to the INVOCATION_ID of each running unit. */
  private static final String INVOCATION_LINK = "invocation:";

  private final Abi abi;
  private final ProcessFolder process;
  private final FilesAndVariables visible;

  /** The names in the path of the process's cgroup, outermost first. */
  private final List<String> cgroups;

  PlaceFinder(Abi abi, ProcessFolder process, FilesAndVariables visible, Cgroups cgroups) {
    this.abi = abi;
    this.process = process;
    this.visible = visible;
    String path = cgroups.forController("name=systemd").map(Cgroup::path).orElse("");
    this.cgroups = List.of(path.split("/", -1));
  }

  Place find() {
    Optional<Container> container = engine().map(this::container);
    // A container may show the host's cgroups and variables, which say nothing of what is in it.
    boolean mayHaveStarter = container.isEmpty() || visible.has(SYSTEMD_IS_RUNNING);
    return new Place(container, mayHaveStarter ? starter() : Optional.empty());
  }

  private Optional<Engine> engine() {
    boolean isInContainersCgroup = cgroups.stream().anyMatch(CgroupNames::isContainer);
    if (anyCgroupStartsWith("kubepods")
        || visible.variable("KUBERNETES_SERVICE_HOST").isPresent()) {
      return Optional.of(Engine.KUBERNETES);
    }
    if (visible.has("/run/.containerenv")
        || visible.variable("container").equals(Optional.of("podman"))
        || (isInContainersCgroup && anyCgroupStartsWith("libpod"))) {
      return Optional.of(Engine.PODMAN);
    }
    if (visible.has("/.dockerenv") || (isInContainersCgroup && anyCgroupStartsWith("docker"))) {
      return Optional.of(Engine.DOCKER);
    }
    return Optional.empty();
  }

  private boolean anyCgroupStartsWith(String word) {
    return cgroups.stream().anyMatch(name -> name.startsWith(word));
  }

  private Container container(Engine engine) {
    Optional<String> initsCgroup = process.read("root/proc/1/cgroup");
    boolean isSame = initsCgroup.isPresent() && initsCgroup.equals(process.read("cgroup"));
    return new Container(engine, rootlessOwner(), limitsOf(1), isSame);
  }

  /**
   * A rootless container maps one uid alone to its owner, and a range to the rest. That row of
   * uid_map is "0 1000 1", or "1000 0 1" where Podman keeps the owner's id inside.
   */
  private Optional<Owner> rootlessOwner() {
    for (String row : KernelFiles.lines(process.read("uid_map").orElse(""))) {
      List<String> fields = KernelFiles.words(row);
      if (fields.size() == 3 && fields.get(2).equals("1")) {
        long inside = KernelFiles.leadingNumber(fields.get(0)).orElse(0);
        long outside = KernelFiles.leadingNumber(fields.get(1)).orElse(0);
        Owner owner = outside == 0 ? new Owner(inside, false) : new Owner(outside, true);
        return owner.uid() == 0 ? Optional.empty() : Optional.of(owner);
      }
    }
    return Optional.empty();
  }

  private Optional<Starter> starter() {
    List<String> inside = cgroupsInsideContainer();
    Optional<UserManager> manager = userManager(inside);
    Optional<String> unit = innermostUnit(inside);
    if (unit.isEmpty()) {
      return serviceWithHiddenCgroup(manager);
    }
    String name = unit.get();
    if (CgroupNames.isLoginSession(name)) {
      return Optional.of(starterOfSession());
    }
    if (name.endsWith(".scope")) {
      // A scope only adopts a process, which keeps the limits that it had.
      boolean isUsers = manager.isPresent() || cameFromLogin();
      return isUsers ? Optional.of(new Login(manager)) : Optional.empty();
    }
    if (manager.isEmpty() && cameFromLogin() && invocationId().isEmpty()) {
      // The service, such as cron or sshd, has put this process through PAM, with new variables.
      // A loginuid alone would not do: all of a container that was started from a login has one.
      boolean isJob = name.contains("cron") || name.equals("atd.service");
      return Optional.of(isJob ? new CronJob() : new Login(Optional.empty()));
    }
    return Optional.of(service(unit, manager, /* usesPam= */ false));
  }

  private List<String> cgroupsInsideContainer() {
    int start = 0;
    for (int i = 0; i < cgroups.size(); i++) {
      if (CgroupNames.isContainer(cgroups.get(i))) {
        start = i + 1;
      }
    }
    return cgroups.subList(start, cgroups.size());
  }

  private static Optional<String> innermostUnit(List<String> names) {
    return names.reversed().stream()
        .filter(name -> name.endsWith(".service") || name.endsWith(".scope"))
        .findFirst()
        .map(CgroupNames::unit);
  }

  /** ProtectControlGroups=strict shows a service its own cgroup as the root. */
  private Optional<Starter> serviceWithHiddenCgroup(Optional<UserManager> manager) {
    boolean isBelowContainer = cgroups.stream().anyMatch(CgroupNames::isContainer);
    if (invocationId().isEmpty() || !visible.has(SYSTEMD_IS_RUNNING) || isBelowContainer) {
      return Optional.empty();
    }
    return Optional.of(service(unitByInvocationId(manager), manager, /* usesPam= */ false));
  }

  /**
   * A service with PAMName= is moved to a session. A login at a console keeps getty's variables.
   */
  private Starter starterOfSession() {
    Optional<String> unit = unitByInvocationId(Optional.empty());
    if (invocationId().isEmpty() || unit.filter(name -> name.contains("getty")).isPresent()) {
      return new Login(Optional.empty());
    }
    return service(unit, Optional.empty(), /* usesPam= */ true);
  }

  private Service service(Optional<String> unit, Optional<UserManager> manager, boolean usesPam) {
    boolean isTransient =
        unit.isPresent() && visible.has(runtimeFolder(manager) + "/transient/" + unit.get());
    return new Service(unit, isTransient, manager, usesPam);
  }

  /** The user's own systemd, if the process runs under one. Takes the names of its cgroups. */
  private Optional<UserManager> userManager(List<String> names) {
    OptionalLong managerPid = KernelFiles.leadingNumber(visible.variable("MANAGERPID").orElse(""));
    HardLimits limits =
        managerPid.isPresent() ? limitsOf(managerPid.getAsLong()) : HardLimits.UNKNOWN;
    for (String name : names) {
      OptionalLong uid = CgroupNames.uidOfUserManager(name);
      if (uid.isPresent()) {
        return Optional.of(new UserManager(uid.getAsLong(), limits));
      }
    }
    // With the cgroup hidden, the only sign is MANAGERPID, which a user's systemd sets.
    boolean isCgroupHidden = innermostUnit(names).isEmpty();
    OptionalLong ownUid = process.status().realUid();
    if (isCgroupHidden && managerPid.isPresent() && ownUid.isPresent()) {
      return Optional.of(new UserManager(ownUid.getAsLong(), limits));
    }
    return Optional.empty();
  }

  /** Through the process's own root, where the pid means what it does to that process. */
  private HardLimits limitsOf(long pid) {
    return process
        .file("root/proc/" + pid + "/limits")
        .map(file -> HardLimits.read(file, abi))
        .orElse(HardLimits.UNKNOWN);
  }

  /** The unit that has this process's INVOCATION_ID, for when the cgroup does not name it. */
  private Optional<String> unitByInvocationId(Optional<UserManager> manager) {
    Optional<String> id = invocationId();
    if (id.isEmpty()) {
      return Optional.empty();
    }
    String folder = runtimeFolder(manager) + "/units";
    for (String name : visible.list(folder)) {
      if (name.startsWith(INVOCATION_LINK) && linkTarget(folder + "/" + name).equals(id)) {
        return Optional.of(name.substring(INVOCATION_LINK.length()));
      }
    }
    return Optional.empty();
  }

  /**
   * Empty if the link is gone. NIO needs a free descriptor the first time it is used, and there is
   * one, as the link's folder has just been listed.
   */
  private Optional<String> linkTarget(String link) {
    try {
      return Optional.of(Files.readSymbolicLink(visible.file(link).toPath()).toString());
    } catch (IOException unitHasStopped) {
      return Optional.empty();
    }
  }

  /** Where a user's systemd keeps its state, or the system's if there is no user's. */
  private static String runtimeFolder(Optional<UserManager> manager) {
    return manager.map(user -> "/run/user/" + user.uid() + "/systemd").orElse("/run/systemd");
  }

  /** systemd gives each run of a service an id of its own: see systemd.exec(5). */
  private Optional<String> invocationId() {
    return visible.variable("INVOCATION_ID");
  }

  /** PAM sets the loginuid at a login, and children inherit it: see pam_loginuid(8). */
  private boolean cameFromLogin() {
    OptionalLong loginUid = KernelFiles.leadingNumber(process.read("loginuid").orElse(""));
    return loginUid.isPresent() && loginUid.getAsLong() != NO_LOGIN;
  }
}
