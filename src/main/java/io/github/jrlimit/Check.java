package io.github.jrlimit;

import io.github.jrlimit.internal.Bounds;
import io.github.jrlimit.internal.platform.Ceiling;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.platform.Remedy;
import io.github.jrlimit.internal.text.Amounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Compares a limit with what is required, and writes the advice if it falls short. */
final class Check {
  private final Target target;
  private final Platform platform;
  private final Resource resource;
  private final OptionalLong required;
  private final Limit actual;

  /** The system's ceiling, if it is below what is required. */
  private final Optional<Ceiling> lowCeiling;

  Check(Target target, Resource resource, OptionalLong required) {
    Bounds.requireValid(required);
    this.target = target;
    this.platform = target.platform();
    this.resource = resource;
    this.required = required;
    this.actual = target.get(resource);
    Optional<Ceiling> ceiling = platform.ceiling(resource);
    this.lowCeiling =
        ceiling.isPresent() && ceiling.get().isBelow(required) ? ceiling : Optional.empty();
  }

  Optional<Shortfall> shortfall() {
    // The file ceiling is applied at each open. The others are applied only when a limit is set.
    boolean capped = resource == Resource.NOFILE && lowCeiling.isPresent();
    return capped || Bounds.exceeds(required, platform.effectiveSoft(resource, actual))
        ? Optional.of(new Shortfall(resource, required, actual, advice()))
        : Optional.empty();
  }

  private String advice() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s (%s) must be %s, but %s has a soft limit of %s and a hard limit of %s."
            .formatted(
                resource,
                resource.description(),
                required.isPresent() ? "at least " + amount(required) : "unlimited",
                target.name(),
                amount(actual.soft()),
                amount(actual.hard())));
    lines.add(obstacle());
    for (Remedy.Step step : steps()) {
      lines.add("  " + step.where() + ":");
      step.lines().forEach(line -> lines.add("    " + line));
    }
    return String.join("\n", lines);
  }

  private String obstacle() {
    if (lowCeiling.isPresent()) {
      return "The system ceiling %s is in the way. %s"
          .formatted(
              lowCeiling.get(),
              required.isPresent()
                  ? "Raise it, and then the limit:"
                  : "No limit can be unlimited under it, so require a number. To reach it:");
    }
    return Bounds.exceeds(required, actual.hard())
        ? "The hard limit is in the way. Raising it takes privilege, so set it from outside:"
        : "The soft limit is in the way. ResourceLimits.raiseSoft lifts it, or set it from outside:";
  }

  private List<Remedy.Step> steps() {
    List<Remedy.Step> steps = new ArrayList<>();
    boolean wouldWrap = required.orElse(0) > platform.largestSafe(resource);
    OptionalLong soft = wouldWrap ? OptionalLong.empty() : required;
    if (lowCeiling.isPresent() && required.isEmpty()) {
      soft = OptionalLong.of(lowCeiling.get().value());
    } else if (lowCeiling.isPresent()) {
      String setting = lowCeiling.get().sysctl() + "=" + required.getAsLong();
      steps.add(new Remedy.Step("first, as root", "sysctl -w " + setting));
    }
    Limit wanted = new Limit(soft, Bounds.max(soft, actual.hard()));
    boolean raisesHard = Bounds.exceeds(soft, actual.hard());
    steps.addAll(platform.steps(new Remedy(resource, wanted, raisesHard, target.user())));
    return steps;
  }

  /** The exact number, with a readable form beside it where that helps. */
  private String amount(OptionalLong bound) {
    String plain = Bounds.toString(bound);
    String readable = Amounts.exact(bound, resource.unit());
    return readable.startsWith(plain) ? readable : plain + " (" + readable + ")";
  }
}
