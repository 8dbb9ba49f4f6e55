package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import java.util.ArrayList;
import java.util.List;

/** The steps of every tool, for a process whose place cannot be detected. */
final class UnknownPlaceSteps {
  private final Snapshot snapshot;
  private final Plan plan;

  UnknownPlaceSteps(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    this.plan = plan;
  }

  List<Step> all() {
    Changes changes = snapshot.changesOf(plan, CgroupOwner.OWN_CONTAINER, plan.limits());
    if (changes.isEmpty()) {
      return List.of();
    }
    SystemdAdvice systemd = SystemdAdvice.ofSystem("");
    List<Step> steps = new ArrayList<>();
    steps.add(
        new Step(
            "jrlimit cannot detect what starts this program, so take only the steps for the tool that does"));
    steps.addAll(systemd.edit(Service.ANY, snapshot.dropInName(), changes));
    steps.add(systemd.restart(Service.ANY, changes));
    steps.addAll(DockerAdvice.steps(changes));
    steps.addAll(PodmanAdvice.steps(changes));
    steps.addAll(RunOptions.remarks(changes));
    steps.addAll(new KubernetesSteps(snapshot, plan).of(changes));
    List<Step> pamSteps = snapshot.pam().map(pam -> pam.steps(plan.limits())).orElse(List.of());
    steps.addAll(pamSteps);
    if (!pamSteps.isEmpty()) {
      steps.add(
          new Step("That file is for logins and cron jobs, and takes effect at the next one"));
    }
    steps.addAll(
        ShellAdvice.BASH.steps("If a shell starts it", snapshot.possibleInShell(plan.limits())));
    // Only one of these tools is in use, and the overrulers of them all would fill a paragraph.
    return steps.stream().map(step -> step.overruledBy(List.of())).toList();
  }
}
