package io.github.jrlimit.internal.advice;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The whole text that an operator reads. */
public final class AdviceText {
  private static final Plan NO_CHANGE = new Plan(List.of(), List.of(), List.of());

  private AdviceText() {}

  /** What is in the way of each need, and then one set of steps for each place. */
  public static String of(List<Unmet> all) {
    Set<String> diagnoses = new LinkedHashSet<>();
    Map<Advisor, Plan> plans = new LinkedHashMap<>();
    Map<Advisor, Set<String>> processes = new HashMap<>();
    for (Unmet unmet : all) {
      Planner planner = new Planner(unmet);
      Optional<Plan> plan = planner.plan();
      diagnoses.add(new Diagnosis(unmet, planner).text(plan));
      if (plan.isPresent()) {
        Advisor advisor = unmet.advisor();
        plans.put(advisor, plans.getOrDefault(advisor, NO_CHANGE).and(plan.get()));
        processes
            .computeIfAbsent(advisor, _ -> new LinkedHashSet<>())
            .add(unmet.finding().process());
      }
    }

    List<String> lines = new ArrayList<>(diagnoses);
    withEachCapOnce(plans)
        .forEach(
            (advisor, plan) -> {
              if (plans.size() > 1) {
                lines.add(
                    "The next steps are for " + String.join(" and ", processes.get(advisor)) + ".");
              }
              lines.addAll(steps(advisor, plan));
            });
    return String.join("\n", lines);
  }

  /** What no step raises, then the steps, and then what may overrule them. */
  private static List<String> steps(Advisor advisor, Plan plan) {
    List<Step> steps = advisor.steps(plan);
    List<String> lines = new ArrayList<>();
    for (Raise raise : plan.raises()) {
      if (steps.stream().noneMatch(step -> step.carriesOut().contains(raise))) {
        lines.add(
            "jrlimit knows no step for this here: raise %s, in whatever sets it."
                .formatted(raise.inWords()));
      }
    }
    if (steps.stream().allMatch(step -> step.carriesOut().isEmpty())) {
      return lines; // A restart alone would change nothing.
    }
    steps.stream().map(Step::text).distinct().forEach(lines::add); // One may serve two raises.
    lines.add(closingSentence(advisor, steps));
    return lines;
  }

  private static String closingSentence(Advisor advisor, List<Step> steps) {
    Set<String> overrulers = new LinkedHashSet<>();
    for (Step step : steps) {
      overrulers.addAll(step.overrulers());
    }
    if (steps.stream().anyMatch(Step::raisesALimit)) {
      overrulers.add(advisor.overrulingScript());
    }
    if (overrulers.isEmpty()) {
      overrulers.add("a file or tool that sets the old value again");
    }
    return "If that has no effect, look for " + String.join("; or for ", overrulers) + ".";
  }

  /**
   * Places share caps, and a later step must not undo an earlier. The first gets the highest value.
   */
  private static Map<Advisor, Plan> withEachCapOnce(Map<Advisor, Plan> plans) {
    List<CapRaise> left =
        new ArrayList<>(plans.values().stream().reduce(NO_CHANGE, Plan::and).caps());
    Map<Advisor, Plan> result = new LinkedHashMap<>();
    plans.forEach(
        (advisor, plan) -> {
          List<String> sources = plan.caps().stream().map(raise -> raise.cap().source()).toList();
          List<CapRaise> caps =
              left.stream().filter(raise -> sources.contains(raise.cap().source())).toList();
          left.removeAll(caps);
          result.put(advisor, new Plan(plan.limits(), caps, plan.needs()));
        });
    return result;
  }
}
