package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor.Barrier;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.check.Finding;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.text.Amounts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Says what is in the way of one need, and why the steps ask for more than the need where they do.
 *
 * <pre>
 * NOFILE (open files): this process needs 10000, but its hard limit is 4096.
 * - Also, all processes together are limited to 5000 by fs.file-max.
 * - Other processes hold 60 of that now. The steps add that to the need, and a tenth to spare.
 * </pre>
 */
final class Diagnosis {
  private final Finding finding;
  private final Advisor advisor;
  private final Planner planner;

  Diagnosis(Unmet unmet, Planner planner) {
    this.finding = unmet.finding();
    this.advisor = unmet.advisor();
    this.planner = planner;
  }

  /** One bound that is in the way, and the sentences that follow it. */
  private record Obstacle(String clause, List<String> remarks) {}

  /** Takes the planner's plan, which is empty if the need is impossible. */
  String text(Optional<Plan> plan) {
    Resource resource = finding.resource();
    List<String> lines = new ArrayList<>();
    for (Obstacle obstacle : obstacles(plan)) {
      String opening =
          lines.isEmpty()
              ? "%s (%s): %s needs %s, but "
                  .formatted(resource, advisor.describe(resource), finding.process(), need())
              : "- Also, ";
      lines.add(opening + obstacle.clause() + ".");
      obstacle.remarks().forEach(remark -> lines.add("- " + remark + "."));
    }
    return String.join("\n", lines);
  }

  private String need() {
    OptionalLong required = finding.need().required();
    OptionalLong sufficient = finding.need().sufficient();
    if (required.equals(sufficient)) {
      return required.isPresent() ? amount(required) : "an unlimited amount";
    }
    return amount(sufficient) + ", the most that there is to give";
  }

  private List<Obstacle> obstacles(Optional<Plan> plan) {
    List<Obstacle> obstacles = new ArrayList<>();
    if (finding.limitIsLow()) {
      obstacles.add(limitObstacle(plan.isPresent()));
    }
    Set<Cap> caps = new LinkedHashSet<>(finding.lowCaps());
    plan.ifPresent(steps -> steps.caps().forEach(raise -> caps.add(raise.cap())));
    for (Cap cap : caps) {
      obstacles.add(new Obstacle(describe(cap), remarksOn(cap, plan.isPresent())));
    }
    boolean limitIsCrowded =
        !finding.limitIsLow() && plan.isPresent() && !plan.get().limits().isEmpty();
    if (limitIsCrowded) {
      obstacles.add(limitObstacle(true));
    }
    return obstacles;
  }

  private Obstacle limitObstacle(boolean hasSteps) {
    boolean isSized = hasSteps && finding.need().sufficient().isPresent();
    return new Obstacle(
        describeLimit(),
        isSized ? sizing("The user's other processes", planner.sharingOfLimit()) : List.of());
  }

  private String describeLimit() {
    Limit limit = finding.allowance().limit();
    if (finding.allowance().limitIsMisread()) {
      return "its soft limit is 2^63 or more, which the kernel takes for a negative size";
    }
    if (limit.soft().equals(limit.hard())) {
      return "its hard limit is " + amount(limit.hard());
    }
    return "its soft limit is "
        + amount(limit.soft())
        + " and its hard limit is "
        + amount(limit.hard());
  }

  private String describe(Cap cap) {
    String setting = cap.allows() == cap.value() ? cap.source() : cap.source() + "=" + cap.value();
    String limited = "limited to " + amount(cap.allows()) + " by " + setting;
    return switch (cap) {
      case Cap.Ceiling _ -> "any process is " + limited;
      case Cap.Fixed _ -> "any process is " + limited + ", a constant of the kernel";
      case Cap.Total _ -> "all processes together are " + limited;
      case Cap.InCgroup inCgroup ->
          switch (inCgroup.file()) {
            case PIDS_MAX, MEMORY_MAX, MEMORY_LIMIT_IN_BYTES ->
                "its group of processes (a cgroup) is " + limited;
            case HIERARCHICAL_MEMORY_LIMIT ->
                "a larger group of processes around it (a cgroup) is limited to %s, as %s shows"
                    .formatted(amount(cap.allows()), setting);
            case CPU_RT_RUNTIME_US ->
                "its group of processes (a cgroup) is given no time at real-time priority by "
                    + setting;
          };
    };
  }

  private List<String> remarksOn(Cap cap, boolean hasSteps) {
    if (hasSteps) {
      boolean onlyRefusesLimit = cap instanceof Cap.Ceiling && !finding.lowCaps().contains(cap);
      return onlyRefusesLimit
          ? List.of("The new limit would be above that, so it must go up too")
          : sizing("Other processes", planner.sharingOf(cap));
    }
    if (!planner.hopelessCap().equals(Optional.of(cap))) {
      return List.of(); // One reason why it is impossible is enough.
    }
    if (finding.need().sufficient().isEmpty()) {
      return List.of("Unlimited is impossible under that, so have the program ask for a number");
    }
    String stop = cap.source() + " stops at " + amount(cap.mostItCanAllow());
    return List.of(
        "So much is impossible, as " + advisor.barrier(cap).map(Barrier::reason).orElse(stop));
  }

  private List<String> sizing(String others, Sharing sharing) {
    if (sharing.held() == 0) {
      return List.of();
    }
    String sentence =
        sharing.isCounted()
            ? "%s hold %s of that now. The steps add that to the need, and a tenth to spare"
            : "%s count too, but cannot be seen from here. They hold %s at most, so the steps add"
                + " that to the need, and a tenth to spare";
    return List.of(sentence.formatted(others, amount(sharing.held())));
  }

  private String amount(long value) {
    return amount(OptionalLong.of(value));
  }

  /** The exact number, with a readable form beside it where that helps. */
  private String amount(OptionalLong bound) {
    String plain = Bounds.toString(bound);
    String readable = Amounts.exact(bound, finding.resource().unit());
    return readable.startsWith(plain) ? readable : plain + " (" + readable + ")";
  }
}
