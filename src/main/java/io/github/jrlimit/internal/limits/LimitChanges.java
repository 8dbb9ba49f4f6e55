package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.ScopedLimit;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Kernel;
import io.github.jrlimit.internal.kernel.RawLimit;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Every change to a limit. The kernel sets soft and hard together, so a change to soft alone reads
 * first, and one lock keeps it from writing back a hard limit that another thread has just changed.
 */
public record LimitChanges(ProcessLimits process) {
  static final Object LOCK = new Object();

  public Limit set(Resource resource, Limit limit) {
    process.requireSettable(resource, limit);
    long infinity = kernel().abi.infinity;
    RawLimit raw = new RawLimit(limit.soft().orElse(infinity), limit.hard().orElse(infinity));
    synchronized (LOCK) {
      return process.write(resource, raw);
    }
  }

  public Limit setSoft(Resource resource, OptionalLong soft) {
    synchronized (LOCK) {
      return replaceSoft(resource, process.read(resource), soft);
    }
  }

  public ScopedLimit override(Resource resource, OptionalLong soft) {
    synchronized (LOCK) {
      RawLimit before = process.read(resource);
      return new SoftOverride(
          process, resource, before.soft(), replaceSoft(resource, before, soft));
    }
  }

  public Limit raiseSoft(Resource resource, OptionalLong wanted) {
    Bounds.requireValid(wanted);
    synchronized (LOCK) {
      RawLimit raw = process.read(resource);
      Limit now = kernel().abi.toLimit(raw);
      if (kernel().ceiling(resource).filter(cap -> cap.rejects(now.hard())).isPresent()) {
        return now; // No write would leave the hard limit as it is.
      }
      OptionalLong goal = honoured(resource, Bounds.min(wanted, now.hard()));
      return Bounds.exceeds(goal, kernel().effectiveSoft(resource, now))
          ? replaceSoft(resource, raw, goal)
          : now;
    }
  }

  /** Raises what it can, and returns the minimums of the resources that this system has. */
  public Map<Resource, OptionalLong> raiseAll(Map<Resource, Limit> minimums) {
    Map<Resource, OptionalLong> wanted = new EnumMap<>(Resource.class);
    minimums.forEach((resource, limit) -> wanted.put(resource, limit.soft()));
    wanted.keySet().removeIf(resource -> !kernel().supports(resource));
    wanted.forEach(process::requireSafe);
    synchronized (LOCK) {
      wanted.forEach(
          (resource, minimum) -> {
            OptionalLong enough = Bounds.min(minimum, kernel().fullRange(resource));
            attempt(() -> raiseBoth(resource, honoured(resource, enough)));
            attempt(() -> raiseSoft(resource, enough));
          });
    }
    return wanted;
  }

  private void raiseBoth(Resource resource, OptionalLong goal) {
    Limit now = process.get(resource);
    if (Bounds.exceeds(goal, Bounds.max(now.hard(), kernel().effectiveSoft(resource, now)))) {
      set(resource, new Limit(goal, goal));
    }
  }

  private static void attempt(Runnable change) {
    try {
      change.run();
    } catch (ResourceLimitException refused) {
      // The check that follows tells what is in the way.
    }
  }

  /** As much of a bound as the system honours. */
  private OptionalLong honoured(Resource resource, OptionalLong bound) {
    OptionalLong goal = Bounds.min(bound, process.ceiling(resource));
    if (resource == Resource.NOFILE) {
      return Bounds.min(goal, OptionalLong.of(Integer.MAX_VALUE)); // A descriptor is an int.
    }
    return goal.isEmpty()
        ? goal
        : Bounds.min(goal, OptionalLong.of(kernel().largestSafe(resource)));
  }

  private Limit replaceSoft(Resource resource, RawLimit before, OptionalLong soft) {
    Bounds.requireValid(soft);
    process.requireSafe(resource, soft);
    long raw = soft.orElse(kernel().abi.infinity);
    RawLimit after = before.withSoftUpTo(raw);
    if (after.soft() != raw) {
      throw new Refusal(process, resource).ofSoftAboveHard(soft, kernel().abi.toLimit(before));
    }
    return process.write(resource, after);
  }

  private Kernel kernel() {
    return process.kernel();
  }
}
