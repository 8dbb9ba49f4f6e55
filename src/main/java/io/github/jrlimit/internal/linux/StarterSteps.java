package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.linux.Place.CronJob;
import io.github.jrlimit.internal.linux.Place.Login;
import io.github.jrlimit.internal.linux.Place.Service;
import io.github.jrlimit.internal.linux.Place.Starter;
import io.github.jrlimit.internal.linux.Place.UserManager;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;

/** The steps for what starts a process: a service, a login or a cron job. */
final class StarterSteps {
  private static final ShellAdvice BASH = new ShellAdvice("bash", Ulimit.BASH);

  private final Site site;
  private final Plan plan;

  StarterSteps(Site site, Plan plan) {
    this.site = site;
    this.plan = plan;
  }

  List<Step> of(Starter starter) {
    return switch (starter) {
      case Service service -> service(service);
      case Login login -> login(login);
      case CronJob _ -> throughPam("The job gets them at its next run. Cron needs no restart");
    };
  }

  private List<Step> service(Service service) {
    Settings settings = site.settingsOf(plan, CgroupOwner.OWN_SERVICE, plan.limits());
    if (settings.isEmpty()) {
      return List.of();
    }
    if (service.manager().isPresent()) {
      return userService(service, service.manager().get(), settings);
    }
    SystemdAdvice systemd = SystemdAdvice.ofSystem(site.inside());
    List<Step> steps = new ArrayList<>(systemd.edit(service, settings));
    if (service.usesPam()) {
      site.pam().ifPresent(pam -> steps.addAll(pam.steps(plan.limits())));
    }
    steps.add(systemd.restart(service, settings));
    return steps;
  }

  private List<Step> userService(Service service, UserManager manager, Settings settings) {
    Account user = site.account(manager.uid());
    SystemdAdvice usersSystemd = SystemdAdvice.ofUser(user, site.inside());
    List<Step> steps = new ArrayList<>(usersSystemd.edit(service, settings));
    List<Remedy> beyondManager = manager.limits().tooLowFor(plan.limits());
    if (beyondManager.isEmpty()) {
      steps.add(usersSystemd.restart(service, settings));
      return steps;
    }
    // The manager has its limits from its unit, unless PAM overrules them.
    SystemdAdvice systemd = SystemdAdvice.ofSystem(site.inside());
    steps.addAll(systemd.editManager(manager, beyondManager));
    steps.addAll(new PamAdvice(user, site.pamFile(), site.inside()).steps(beyondManager));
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
        new ArrayList<>(site.pam().map(pam -> pam.steps(plan.limits())).orElse(List.of()));
    if (!steps.isEmpty()) {
      steps.add(
          new Step(howToApply + ". Where a comment is false, a script lowered that limit later"));
    }
    List<Remedy> rest =
        plan.limits().stream()
            .filter(limit -> site.pam().isEmpty() || !PamAdvice.canSet(limit))
            .toList();
    steps.addAll(BASH.steps("For what PAM cannot set", rest));
    return steps;
  }
}
