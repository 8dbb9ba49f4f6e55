package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import java.util.ArrayList;
import java.util.List;

/** The steps of every tool, for a process whose place cannot be told. */
final class UnknownPlaceSteps {
  private final Site site;
  private final Plan plan;

  UnknownPlaceSteps(Site site, Plan plan) {
    this.site = site;
    this.plan = plan;
  }

  List<Step> all() {
    Settings settings = site.settingsOf(plan, CgroupOwner.OWN_CONTAINER, plan.limits());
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
    steps.addAll(RunOptions.remarks(settings));
    steps.addAll(KubernetesAdvice.steps(settings, Settings.of(List.of(), List.of())));
    List<Step> pamSteps = site.pam().map(pam -> pam.steps(plan.limits())).orElse(List.of());
    steps.addAll(pamSteps);
    if (!pamSteps.isEmpty()) {
      steps.add(new Step("That file is for logins and cron jobs, and holds from the next one"));
    }
    steps.addAll(
        ShellAdvice.BASH.steps("If a shell starts it", site.possibleInShell(plan.limits())));
    return steps;
  }
}
