package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.linux.advice.Place.CronJob;
import io.github.jrlimit.internal.linux.advice.Place.Login;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import io.github.jrlimit.internal.linux.advice.Place.Starter;
import io.github.jrlimit.internal.linux.advice.Place.UserManager;
import java.util.ArrayList;
import java.util.List;

/** The steps for what starts a process: a service, a login or a cron job. */
final class StarterSteps {
  private final Snapshot snapshot;
  private final Plan plan;

  StarterSteps(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    this.plan = plan;
  }

  List<Step> of(Starter starter) {
    return switch (starter) {
      case Service service -> service(service);
      case Login login -> login(login);
      case CronJob _ ->
          throughPam(plan.limits(), "The job gets them at its next run. Cron needs no restart");
    };
  }

  private List<Step> service(Service service) {
    Changes changes = snapshot.changesOf(plan, CgroupOwner.OWN_SERVICE, plan.limits());
    if (changes.isEmpty()) {
      return List.of();
    }
    if (service.manager().isPresent()) {
      return userService(service, service.manager().get(), changes);
    }
    SystemdAdvice systemd = snapshot.nearestSystemd();
    List<Step> steps = new ArrayList<>(systemd.edit(service, snapshot.dropInName(), changes));
    if (service.usesPam()) {
      snapshot.pam().ifPresent(pam -> steps.addAll(pam.steps(plan.limits())));
    }
    steps.add(systemd.restart(service, changes));
    return steps;
  }

  private List<Step> userService(Service service, UserManager manager, Changes changes) {
    Account user = snapshot.account(manager.uid());
    SystemdAdvice usersSystemd = SystemdAdvice.ofUser(user, snapshot.inContainerWords());
    List<Step> steps = new ArrayList<>(usersSystemd.edit(service, snapshot.dropInName(), changes));
    List<LimitRaise> beyondManager = manager.limits().mayNotPassOn(plan.limits());
    if (beyondManager.isEmpty()) {
      steps.add(usersSystemd.restart(service, changes));
      return steps;
    }
    // The manager has its limits from its unit, unless PAM overrules them.
    SystemdAdvice systemd = snapshot.nearestSystemd();
    steps.addAll(systemd.editManager(manager, snapshot.dropInName(), beyondManager));
    steps.addAll(
        new PamAdvice(user, snapshot.pamFile(), snapshot.inContainerWords()).steps(beyondManager));
    steps.add(systemd.restartManager(manager));
    steps.add(usersSystemd.restart(service, changes));
    return steps;
  }

  private List<Step> login(Login login) {
    if (login.manager().isEmpty()) {
      return throughPam(plan.limits(), "Then log in again, and start the program");
    }
    // A user's systemd passes on a soft NOFILE of 1024 at most, whatever PAM gave it:
    // fallback_rlimit_nofile in its main.c. So that one is raised in the terminal.
    List<LimitRaise> inPam = new ArrayList<>();
    List<LimitRaise> inTerminal = new ArrayList<>();
    for (LimitRaise limit : plan.limits()) {
      if (limit.resource() != Resource.NOFILE || limit.raisesHard()) {
        inPam.add(limit);
      }
      if (limit.resource() == Resource.NOFILE) {
        inTerminal.add(new LimitRaise(Resource.NOFILE, limit.soft(), limit.hard()));
      }
    }
    String howToApply =
        "Then log out everywhere, and log in again. If %s outlives the logins, restart it too";
    List<Step> steps = throughPam(inPam, howToApply.formatted(login.manager().get().unit()));
    List<LimitRaise> files =
        plan.limits().stream().filter(limit -> limit.resource() == Resource.NOFILE).toList();
    for (Step step : ShellAdvice.BASH.steps("In the terminal", inTerminal)) {
      steps.add(step.raising(files));
    }
    return steps;
  }

  private List<Step> throughPam(List<LimitRaise> limits, String howToApply) {
    List<Step> steps =
        new ArrayList<>(snapshot.pam().map(pam -> pam.steps(limits)).orElse(List.of()));
    if (!steps.isEmpty()) {
      steps.add(new Step(howToApply));
    }
    List<LimitRaise> rest =
        limits.stream()
            .filter(limit -> snapshot.pam().isEmpty() || !PamAdvice.canSet(limit))
            .toList();
    steps.addAll(ShellAdvice.BASH.steps("For what PAM cannot set", snapshot.possibleInShell(rest)));
    return steps;
  }
}
