package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Raise;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import io.github.jrlimit.internal.linux.Place.Container;
import io.github.jrlimit.internal.linux.Place.CronJob;
import io.github.jrlimit.internal.linux.Place.Engine;
import io.github.jrlimit.internal.linux.Place.Login;
import io.github.jrlimit.internal.linux.Place.Service;
import io.github.jrlimit.internal.linux.Place.Starter;
import io.github.jrlimit.internal.linux.Place.UserManager;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Gives each part of a plan to the tool that sets it at one site, from the outside inwards. */
final class LinuxSteps {
  private static final String ON_HOST = " on the host";
  private static final ShellAdvice BASH = new ShellAdvice("bash", Ulimit.BASH);

  private final Site site;
  private final Place place;
  private final Plan plan;

  /**
   * Words for a command that runs outside any container, and for one that runs beside the process.
   */
  private final String outside;

  private final String inside;

  LinuxSteps(Site site, Plan plan) {
    this.site = site;
    this.place = site.place();
    this.plan = plan;
    this.outside = place.container().isPresent() || place.isUnknown() ? ON_HOST : "";
    this.inside = place.container().isPresent() ? " in the container" : "";
  }

  List<Step> all() {
    List<Step> ofPlace = new ArrayList<>();
    place.container().ifPresent(container -> ofPlace.addAll(container(container)));
    place.starter().ifPresent(starter -> ofPlace.addAll(starter(starter)));
    if (place.isUnknown()) {
      ofPlace.addAll(everyTool());
    }
    List<Step> steps = new ArrayList<>(sysctls());
    for (Raise raise : plan.caps()) {
      if (raise.cap() instanceof Cap.InCgroup cap && !needsBudgetsOff(cap)) {
        otherCgroup(cap, raise).filter(step -> !steps.contains(step)).ifPresent(steps::add);
      }
    }
    steps.addAll(ofPlace.isEmpty() ? List.of(new Step("Then start the program again")) : ofPlace);
    return steps;
  }

  private List<Step> sysctls() {
    List<String> assignments = new ArrayList<>();
    for (Raise raise : plan.caps()) {
      if (!(raise.cap() instanceof Cap.InCgroup cap)) {
        assignments.add(raise.assignment());
      } else if (needsBudgetsOff(cap)) {
        assignments.add("kernel.sched_rt_runtime_us=-1");
      }
    }
    return new SysctlAdvice(site.sysctlFile(), outside).steps(assignments);
  }

  /**
   * A tool makes its cgroup anew at each start, with no real-time budget: see sched-rt-group.rst.
   */
  private boolean needsBudgetsOff(Cap.InCgroup cap) {
    return cap.file() == CgroupFile.CPU_RT_RUNTIME_US
        && site.cgroups().ownerOf(cap) != CgroupOwner.NO_TOOL;
  }

  /** Empty for a cgroup that the place's own steps change. */
  private Optional<Step> otherCgroup(Cap.InCgroup cap, Raise raise) {
    String unit = CgroupNames.unit(cap.folder().getName());
    Settings settings = Settings.of(List.of(), List.of(raise));
    CgroupFileAdvice files = new CgroupFileAdvice(site.cgroups());
    return switch (site.cgroups().ownerOf(cap)) {
      case OWN_SERVICE, OWN_CONTAINER, POD -> Optional.empty();
      case NODE -> Optional.of(KubernetesAdvice.nodeIsTooSmall());
      case SYSTEM_UNIT -> Optional.of(SystemdAdvice.ofSystem(inside).setProperties(unit, settings));
      case HOST_UNIT -> Optional.of(SystemdAdvice.ofSystem(ON_HOST).setProperties(unit, settings));
      case USER_UNIT -> Optional.of(userSystemdOver(cap).setProperties(unit, settings));
      case NO_TOOL -> Optional.of(files.write(cap, raise.value(), ""));
      case NO_TOOL_ON_HOST -> Optional.of(files.write(cap, raise.value(), ON_HOST));
      case OUT_OF_SIGHT -> Optional.of(CgroupFileAdvice.outOfSight(cap, raise.value()));
    };
  }

  private SystemdAdvice userSystemdOver(Cap.InCgroup cap) {
    long uid =
        List.of(cap.folder().getPath().split("/", -1)).stream()
            .flatMapToLong(name -> CgroupNames.uidOfUserManager(name).stream())
            .findFirst()
            .orElseThrow();
    return SystemdAdvice.ofUser(account(uid), place.starter().isPresent() ? inside : outside);
  }

  private List<Step> container(Container container) {
    // A starter in the container can hand out any limit up to that of the first process.
    boolean hasStarter = place.starter().isPresent();
    List<Remedy> limits = hasStarter ? container.init().tooLowFor(plan.limits()) : plan.limits();
    Settings settings = settingsOf(CgroupOwner.OWN_CONTAINER, limits);
    List<Step> steps = new ArrayList<>();
    if (hasStarter && !limits.isEmpty() && !container.init().areKnown()) {
      steps.add(
          new Step(
              "Leave out each limit of the container of which /proc/1/limits in it shows enough"));
    }
    if (container.rootlessOwner().isPresent()) {
      steps.addAll(rootlessOwner(container, limits.stream().filter(Remedy::raisesHard).toList()));
    }
    steps.addAll(
        switch (container.engine()) {
          case DOCKER -> DockerAdvice.steps(settings);
          case PODMAN -> PodmanAdvice.steps(settings);
          case KUBERNETES ->
              KubernetesAdvice.steps(settings, settingsOf(CgroupOwner.POD, List.of()));
        });
    if (container.engine() != Engine.KUBERNETES) {
      steps.addAll(RunOptions.remarks(settings));
    }
    return steps;
  }

  /** A rootless container does not start if it asks for more than its owner has. */
  private List<Step> rootlessOwner(Container container, List<Remedy> limits) {
    if (limits.isEmpty()) {
      return List.of();
    }
    Account owner = Account.unnamed(container.rootlessOwner().orElseThrow());
    List<Step> steps = new ArrayList<>();
    steps.add(
        new Step(
            "The container is rootless, so it can have no more than "
                + owner.label()
                + " has on the host"));
    steps.addAll(
        new PamAdvice(owner, ConfigFolder.PAM_LIMITS.likelyLastFile(), ON_HOST).steps(limits));
    String manager = new UserManager(owner.uid(), HardLimits.UNKNOWN).unit();
    steps.add(
        new Step(
            "Have that user log in again. If the user's own systemd starts the container or its"
                + " engine, restart "
                + manager
                + " too"));
    if (container.engine() == Engine.PODMAN) {
      steps.addAll(PodmanAdvice.renewNamespace(owner, limits));
    }
    return steps;
  }

  private List<Step> starter(Starter starter) {
    return switch (starter) {
      case Service service -> service(service);
      case Login login -> login(login);
      case CronJob _ -> throughPam("The job gets them at its next run. Cron needs no restart");
    };
  }

  private List<Step> service(Service service) {
    Settings settings = settingsOf(CgroupOwner.OWN_SERVICE, plan.limits());
    if (settings.isEmpty()) {
      return List.of();
    }
    if (service.manager().isPresent()) {
      return userService(service, service.manager().get(), settings);
    }
    SystemdAdvice systemd = SystemdAdvice.ofSystem(inside);
    List<Step> steps = new ArrayList<>(systemd.edit(service, settings));
    if (service.usesPam()) {
      pam().ifPresent(pam -> steps.addAll(pam.steps(plan.limits())));
    }
    steps.add(systemd.restart(service, settings));
    return steps;
  }

  private List<Step> userService(Service service, UserManager manager, Settings settings) {
    Account user = account(manager.uid());
    SystemdAdvice usersSystemd = SystemdAdvice.ofUser(user, inside);
    List<Step> steps = new ArrayList<>(usersSystemd.edit(service, settings));
    List<Remedy> beyondManager = manager.limits().tooLowFor(plan.limits());
    if (beyondManager.isEmpty()) {
      steps.add(usersSystemd.restart(service, settings));
      return steps;
    }
    // The manager has its limits from its unit, unless PAM overrules them.
    SystemdAdvice systemd = SystemdAdvice.ofSystem(inside);
    steps.addAll(systemd.editManager(manager, beyondManager));
    steps.addAll(new PamAdvice(user, site.pamFile(), inside).steps(beyondManager));
    steps.add(systemd.restartManager(manager));
    steps.add(usersSystemd.start(service, settings));
    return steps;
  }

  private List<Step> login(Login login) {
    if (login.manager().isEmpty()) {
      return throughPam("Then log in again, and start the program");
    }
    return throughPam(
        "Then log out everywhere, log in again, and start the program. If %s outlives the logins, restart it too"
            .formatted(login.manager().get().unit()));
  }

  private List<Step> throughPam(String howToApply) {
    List<Step> steps =
        new ArrayList<>(pam().map(pam -> pam.steps(plan.limits())).orElse(List.of()));
    if (!steps.isEmpty()) {
      steps.add(
          new Step(howToApply + ". Where a comment is false, a script lowered that limit later"));
    }
    List<Remedy> rest =
        plan.limits().stream()
            .filter(limit -> pam().isEmpty() || !PamAdvice.canSet(limit))
            .toList();
    steps.addAll(BASH.steps("For what PAM cannot set", rest));
    return steps;
  }

  private List<Step> everyTool() {
    Settings settings = settingsOf(CgroupOwner.OWN_CONTAINER, plan.limits());
    if (settings.isEmpty()) {
      return List.of();
    }
    SystemdAdvice systemd = SystemdAdvice.ofSystem("");
    List<Step> steps = new ArrayList<>();
    steps.add(
        new Step(
            "It cannot be told what starts this program, so take the steps for the tool that does"));
    steps.addAll(systemd.edit(Service.ANY, settings));
    steps.add(systemd.restart(Service.ANY, settings));
    steps.addAll(DockerAdvice.steps(settings));
    steps.addAll(PodmanAdvice.steps(settings));
    steps.addAll(KubernetesAdvice.steps(settings, Settings.of(List.of(), List.of())));
    List<Step> pamSteps = pam().map(pam -> pam.steps(plan.limits())).orElse(List.of());
    steps.addAll(pamSteps);
    if (!pamSteps.isEmpty()) {
      steps.add(new Step("That file is for logins and cron jobs, and holds from the next one"));
    }
    List<Remedy> possibleInShell =
        plan.limits().stream()
            .filter(limit -> !(site.rootIsPowerless() && BASH.needsRoot(limit)))
            .toList();
    steps.addAll(BASH.steps("If a shell starts it", possibleInShell));
    return steps;
  }

  private Settings settingsOf(CgroupOwner owner, List<Remedy> limits) {
    List<Raise> owned =
        plan.caps().stream()
            .filter(
                raise ->
                    raise.cap() instanceof Cap.InCgroup cap && site.cgroups().ownerOf(cap) == owner)
            .toList();
    return Settings.of(limits, owned);
  }

  private Optional<PamAdvice> pam() {
    return site.user().map(user -> new PamAdvice(user, site.pamFile(), inside));
  }

  private Account account(long uid) {
    return site.user().filter(user -> user.uid() == uid).orElse(Account.unnamed(uid));
  }
}
