package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.base.Bounds;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What must change, in no tool's words yet. */
public record Plan(List<Remedy> limits, List<Raise> caps) {
  /** Both plans in one, in the order of names. Where both change one thing, the higher stays. */
  Plan and(Plan other) {
    Map<String, Remedy> allLimits = new TreeMap<>();
    Map<String, Raise> allCaps = new TreeMap<>();
    for (Plan plan : List.of(this, other)) {
      for (Remedy limit : plan.limits) {
        allLimits.merge(
            limit.resource().name(), limit, (a, b) -> Bounds.exceeds(a.soft(), b.soft()) ? a : b);
      }
      for (Raise raise : plan.caps) {
        allCaps.merge(raise.cap().source(), raise, (a, b) -> a.value() > b.value() ? a : b);
      }
    }
    return new Plan(List.copyOf(allLimits.values()), List.copyOf(allCaps.values()));
  }
}
