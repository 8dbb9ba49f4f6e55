package io.github.jrlimit.internal.check;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Compares what a program needs with the most that one process can have. */
public final class Checker {
  private final ProcessLimits process;
  private final Rules rules;
  private final ProcessFacts facts;

  public Checker(ProcessLimits process, ProcessFacts facts) {
    this.process = process;
    this.rules = process.rules();
    this.facts = facts;
  }

  public Allowance allowance(Resource resource) {
    process.requireSupported(resource);
    RawLimit limit = process.readOnTrust(List.of(resource)).get(resource);
    Allowance allowance = Allowance.of(process, facts, resource, limit);
    process.requireNotEnded(resource);
    return allowance;
  }

  /** Empty if the system does not count it, or will not tell. */
  public OptionalLong usage(Resource resource) {
    process.requireSupported(resource);
    OptionalLong usage = facts.usage(resource);
    if (!process.pid().isSelf()) {
      // The read throws ESRCH for a FreeBSD zombie, which the JDK calls alive.
      process.readOnTrust(List.of(resource));
      process.requireNotEnded(resource);
    }
    return usage;
  }

  /** Empty if the process can have so much. An empty requirement is for unlimited. */
  public Optional<Finding> check(Resource resource, OptionalLong required) {
    Bounds.requireValid(required);
    Allowance allowance = allowance(resource);
    Need need = new Need(resource, required, sufficient(resource, required));
    boolean limitIsLow = Bounds.exceeds(need.sufficient(), allowance.limitAllows());
    List<Cap> lowCaps = lowCaps(need, allowance);
    if (!limitIsLow && lowCaps.isEmpty()) {
      return Optional.empty();
    }

    Optional<Cap.Ceiling> ceiling = rules.ceiling(resource);
    if (limitIsLow && ceiling.isPresent() && !lowCaps.contains(ceiling.get())) {
      // Even a ceiling that does not bound the use keeps the limit from being raised.
      if (Bounds.exceeds(need.sufficient(), OptionalLong.of(ceiling.get().value()))) {
        lowCaps.add(ceiling.get());
      }
    }
    return Optional.of(
        new Finding(
            process.name(),
            need,
            allowance,
            limitIsLow,
            List.copyOf(lowCaps),
            HeldByOthers.count(facts, resource, allowance.caps()),
            ceiling,
            rules.largestSafe(resource)));
  }

  private OptionalLong sufficient(Resource resource, OptionalLong required) {
    if (resource == Resource.NOFILE && required.isEmpty()) {
      // The ceiling is what systemd makes of LimitNOFILE=infinity. If it cannot be read, no number
      // can be confirmed to be enough, so the need stays unlimited.
      return process.ceiling(resource);
    }
    return Bounds.min(required, rules.softThatAllowsAll(resource));
  }

  private List<Cap> lowCaps(Need need, Allowance allowance) {
    List<Cap> lowCaps = new ArrayList<>();
    // Every machine has caps on files, threads and memory, so unlimited could never pass them. But
    // an unlimited priority means the top one, which a cgroup can allow or refuse.
    boolean isPriority = need.resource().unit() == Resource.Unit.PRIORITY;
    boolean capsApply = need.required().isPresent() || isPriority;
    for (Cap cap : allowance.caps()) {
      if (capsApply && Bounds.exceeds(need.sufficient(), OptionalLong.of(cap.allows()))) {
        lowCaps.add(cap);
      }
    }
    return lowCaps;
  }
}
