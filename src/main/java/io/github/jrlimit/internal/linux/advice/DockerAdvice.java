package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.text.ResourceNames;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;

/** Docker's options, and the same in a Compose file, as the two look alike from inside. */
final class DockerAdvice {
  private DockerAdvice() {}

  static List<Step> steps(Changes changes) {
    List<Step> steps = new ArrayList<>(RunOptions.steps("Docker", "docker", changes));
    if (steps.isEmpty()) {
      return steps;
    }
    List<LimitRaise> limits = RunOptions.settable(changes);
    steps.addAll(
        Step.ifAny("With Compose, set these under the service instead", ulimits(limits), limits));
    // Compose refuses a file in which the two spellings differ, and a missing key counts as 0.
    steps.addAll(
        caps(
            "With Compose, if the service has no deploy.resources.limits, set these under the service",
            "pids_limit",
            "mem_limit",
            changes));
    steps.addAll(
        caps(
            "With Compose, if the service has deploy.resources.limits, set these there, and remove any"
                + " pids_limit and mem_limit",
            "pids",
            "memory",
            changes));
    steps.add(new Step("With Compose, then run this", "docker compose up -d"));
    return steps;
  }

  private static List<String> ulimits(List<LimitRaise> limits) {
    List<String> lines = new ArrayList<>();
    if (!limits.isEmpty()) {
      lines.add("ulimits:");
    }
    for (LimitRaise limit : limits) {
      lines.add("  " + ResourceNames.lowerCase(limit.resource()) + ":");
      lines.add("    soft: " + Ulimit.value(limit.soft(), 1, RunOptions.UNLIMITED));
      lines.add("    hard: " + Ulimit.value(limit.hard(), 1, RunOptions.UNLIMITED));
    }
    return lines;
  }

  private static List<Step> caps(
      String heading, String tasksKey, String memoryKey, Changes changes) {
    List<String> lines = new ArrayList<>();
    changes.tasks().ifPresent(tasks -> lines.add(tasksKey + ": " + tasks));
    // Under deploy, Compose takes memory only as a string.
    changes.memory().ifPresent(bytes -> lines.add(memoryKey + ": \"" + bytes + "\""));
    return Step.ifAny(heading, lines, changes.withLimits(List.of()).all());
  }
}
