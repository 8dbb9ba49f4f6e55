package io.github.jrlimit;

import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.internal.Bounds;
import io.github.jrlimit.internal.platform.Ceiling;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.platform.RawLimit;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Every change to a limit. The kernel sets soft and hard together, so a change to soft alone reads
 * first, and one lock keeps it from writing back a hard limit that another thread has just changed.
 */
final class Changes {
  private static final Object LOCK = new Object();

  private final Target target;
  private final Platform platform;

  Changes(Target target) {
    this.target = target;
    this.platform = target.platform();
  }

  Limit set(Resource resource, Limit limit) {
    target.requireSettable(resource, limit);
    RawLimit raw = new RawLimit(platform.toRaw(limit.soft()), platform.toRaw(limit.hard()));
    synchronized (LOCK) {
      return target.write(resource, raw);
    }
  }

  Limit setSoft(Resource resource, OptionalLong soft) {
    synchronized (LOCK) {
      return replaceSoft(resource, target.read(resource), soft);
    }
  }

  ScopedLimit override(Resource resource, OptionalLong soft) {
    synchronized (LOCK) {
      RawLimit before = target.read(resource);
      replaceSoft(resource, before, soft);
      return new Restorer(resource, before.soft());
    }
  }

  Limit raiseSoft(Resource resource, OptionalLong wanted) {
    Bounds.requireValid(wanted);
    synchronized (LOCK) {
      RawLimit raw = target.read(resource);
      Limit now = platform.toLimit(raw);
      OptionalLong goal = Bounds.min(wanted, now.hard());
      Optional<Ceiling> ceiling = platform.ceiling(resource);
      if (ceiling.isPresent()) {
        if (ceiling.get().rejects(now.hard())) {
          return now; // No write would leave the hard limit as it is.
        }
        goal = Bounds.min(goal, OptionalLong.of(ceiling.get().value()));
      }
      if (resource == Resource.NOFILE) {
        goal = Bounds.min(goal, OptionalLong.of(Integer.MAX_VALUE)); // A descriptor is an int.
      } else if (goal.isPresent()) {
        goal = Bounds.min(goal, OptionalLong.of(platform.largestSafe(resource)));
      }
      return Bounds.exceeds(goal, platform.effectiveSoft(resource, now))
          ? replaceSoft(resource, raw, goal)
          : now;
    }
  }

  private Limit replaceSoft(Resource resource, RawLimit before, OptionalLong soft) {
    Bounds.requireValid(soft);
    target.requireSafe(resource, soft);
    long raw = platform.toRaw(soft);
    RawLimit after = before.withSoftUpTo(raw);
    if (after.soft() != raw) {
      throw target.softAboveHard(resource, soft, platform.toLimit(before));
    }
    return target.write(resource, after);
  }

  /** Holds the earlier soft limit bit for bit, as a {@link Limit} cannot. */
  private final class Restorer implements ScopedLimit {
    private final Resource resource;
    private final long soft;
    private boolean closed;

    Restorer(Resource resource, long soft) {
      this.resource = resource;
      this.soft = soft;
    }

    @Override
    public void close() {
      synchronized (LOCK) {
        try {
          if (!closed) {
            target.write(resource, target.read(resource).withSoftUpTo(soft));
          }
        } catch (ResourceLimitException e) {
          if (e.reason() != Reason.NO_SUCH_PROCESS) {
            throw e;
          }
        }
        closed = true;
      }
    }
  }
}
