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
    steps.addAll(
        Step.ifAny(
            "With Compose, set these under the service instead, and run \"docker compose up -d\"",
            composeKeys(changes)));
    return steps;
  }

  private static List<String> composeKeys(Changes changes) {
    List<String> lines = new ArrayList<>();
    List<LimitRaise> limits = RunOptions.settable(changes);
    if (!limits.isEmpty()) {
      lines.add("ulimits:");
    }
    for (LimitRaise limit : limits) {
      lines.add("  " + ResourceNames.lowerCase(limit.resource()) + ":");
      lines.add("    soft: " + Ulimit.value(limit.soft(), 1, RunOptions.UNLIMITED));
      lines.add("    hard: " + Ulimit.value(limit.hard(), 1, RunOptions.UNLIMITED));
    }
    changes.tasks().ifPresent(tasks -> lines.add("pids_limit: " + tasks));
    changes.memory().ifPresent(bytes -> lines.add("mem_limit: " + bytes));
    return lines;
  }
}
