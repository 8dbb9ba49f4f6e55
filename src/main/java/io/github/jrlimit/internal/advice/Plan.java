package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.check.Need;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What must change, in no tool's words yet.
 *
 * @param needs what the changes are for
 */
public record Plan(List<LimitRaise> limits, List<CapRaise> caps, List<Need> needs) {
  /** The highest number that is needed of a resource; empty if none is. */
  public OptionalLong needOf(Resource resource) {
    return needs.stream()
        .filter(need -> need.resource() == resource)
        .flatMapToLong(need -> need.required().stream())
        .max();
  }

  List<Raise> raises() {
    return Stream.<Raise>concat(limits.stream(), caps.stream()).toList();
  }

  /**
   * Both plans in one. Where both change one thing, the higher stays. They are in the order of
   * their names, which puts kern.maxproc before kern.maxprocperuid, as macOS needs, and so for
   * files.
   */
  Plan and(Plan other) {
    Map<String, LimitRaise> allLimits = new TreeMap<>();
    Map<String, CapRaise> allCaps = new TreeMap<>();
    for (Plan plan : List.of(this, other)) {
      for (LimitRaise limit : plan.limits) {
        allLimits.merge(limit.resource().name(), limit, LimitRaise::higher);
      }
      for (CapRaise raise : plan.caps) {
        allCaps.merge(raise.cap().source(), raise, (a, b) -> a.value() > b.value() ? a : b);
      }
    }
    return new Plan(
        List.copyOf(allLimits.values()),
        List.copyOf(allCaps.values()),
        Stream.concat(needs.stream(), other.needs.stream()).toList());
  }
}
