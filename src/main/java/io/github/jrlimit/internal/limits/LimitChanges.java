package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Rules;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The changes to one process's limits that stay. Each returns what the kernel kept. */
public final class LimitChanges {
  /** A descriptor is an int. */
  private static final OptionalLong MOST_DESCRIPTORS = OptionalLong.of(Integer.MAX_VALUE);

  private final ProcessLimits process;
  private final Abi abi;
  private final Rules rules;

  public LimitChanges(ProcessLimits process) {
    this.process = process;
    this.abi = process.abi();
    this.rules = process.rules();
  }

  public Limit set(Resource resource, Limit limit) {
    process.requireSettable(resource, limit);
    synchronized (WriteLock.LOCK) {
      return process.write(resource, abi.toRaw(limit));
    }
  }

  public Limit setSoft(Resource resource, OptionalLong soft) {
    synchronized (WriteLock.LOCK) {
      return replaceSoft(resource, process.read(resource), soft);
    }
  }

  public Limit raiseSoft(Resource resource, OptionalLong target) {
    Bounds.requireValid(target);
    synchronized (WriteLock.LOCK) {
      RawLimit raw = process.read(resource);
      Limit current = abi.toLimit(raw);
      Optional<Cap.Ceiling> ceiling = rules.ceiling(resource);
      if (ceiling.isPresent() && ceiling.get().rejects(current.hard())) {
        return current; // No write would leave the hard limit as it is.
      }
      OptionalLong goal = asMuchAsIsHonoured(resource, Bounds.min(target, current.hard()), ceiling);
      return isBelow(resource, current, goal) ? replaceSoft(resource, raw, goal) : current;
    }
  }

  /**
   * Raises each soft limit to its minimum, and the hard limit too where that is needed and allowed.
   * A refusal is no error here: a check afterwards tells what is in the way.
   */
  public void raiseToMinimums(Map<Resource, OptionalLong> minimums) {
    for (Map.Entry<Resource, OptionalLong> minimum : minimums.entrySet()) {
      process.requireNoOverflow(minimum.getKey(), minimum.getValue());
    }
    synchronized (WriteLock.LOCK) {
      for (Map.Entry<Resource, OptionalLong> minimum : minimums.entrySet()) {
        Resource resource = minimum.getKey();
        try {
          raiseTo(resource, Bounds.min(minimum.getValue(), rules.softThatAllowsAll(resource)));
        } catch (ResourceLimitException refused) {
          // Go on to the next resource.
        }
      }
    }
  }

  private void raiseTo(Resource resource, OptionalLong minimum) {
    Limit current = process.get(resource);
    if (!isBelow(resource, current, minimum)) {
      return;
    }
    OptionalLong goal = asMuchAsIsHonoured(resource, minimum, rules.ceiling(resource));
    if (Bounds.exceeds(goal, current.hard())) {
      try {
        set(resource, new Limit(goal, goal));
        return;
      } catch (ResourceLimitException refused) {
        // Without privilege, the soft limit can still go as far as the hard one.
      }
    }
    raiseSoft(resource, minimum);
  }

  /** Writes a new soft limit, and the hard one back bit for bit. The caller holds the lock. */
  Limit replaceSoft(Resource resource, RawLimit before, OptionalLong soft) {
    Bounds.requireValid(soft);
    process.requireNoOverflow(resource, soft);
    long rawSoft = soft.orElse(abi.infinity());
    if (!before.hardAllows(rawSoft)) {
      Limit current = abi.toLimit(before);
      throw process.failures().softAboveHard(resource, soft, current, process.isForbidden());
    }
    return process.write(resource, new RawLimit(rawSoft, before.hard()));
  }

  private boolean isBelow(Resource resource, Limit current, OptionalLong goal) {
    return Bounds.exceeds(goal, rules.meaningOfSoft(resource, current));
  }

  private OptionalLong asMuchAsIsHonoured(
      Resource resource, OptionalLong wanted, Optional<Cap.Ceiling> ceiling) {
    OptionalLong goal = wanted;
    if (ceiling.isPresent()) {
      goal = Bounds.min(goal, OptionalLong.of(ceiling.get().value()));
    }
    if (resource == Resource.NOFILE) {
      goal = Bounds.min(goal, MOST_DESCRIPTORS);
    }
    if (goal.isPresent()) { // Unlimited is always safe, but a large number is not.
      goal = Bounds.min(goal, OptionalLong.of(rules.largestSafe(resource)));
    }
    return goal;
  }
}
