package io.github.jrlimit.internal.advice;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The whole text that an operator reads. */
public final class AdviceText {
  private static final Plan NO_CHANGE = new Plan(List.of(), List.of());

  private AdviceText() {}

  /** What is in the way of each need, and then one set of steps for each place. */
  public static String of(List<Unmet> all) {
    StringJoiner text = new StringJoiner("\n");
    all.stream().map(unmet -> new Diagnosis(unmet).text()).distinct().forEach(text::add);

    Map<Advisor, Plan> plans = new LinkedHashMap<>();
    for (Unmet unmet : all) {
      Plan earlier = plans.getOrDefault(unmet.advisor(), NO_CHANGE);
      new Planner(unmet).plan().ifPresent(plan -> plans.put(unmet.advisor(), earlier.and(plan)));
    }
    plans.forEach((advisor, plan) -> advisor.steps(plan).forEach(step -> text.add(step.text())));
    return text.toString();
  }
}
