package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.ScopedLimit;
import io.github.jrlimit.internal.kernel.RawLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A soft limit that holds until it is closed. The overrides of one limit may close in any order:
 * the newest one still open holds, and the last to close restores the start.
 */
public final class SoftOverride implements ScopedLimit {
  /** Oldest first, and used only under the lock. Static, as two views may be of one process. */
  private static final List<SoftOverride> OPEN = new ArrayList<>();

  private final ProcessLimits process;
  private final Resource resource;
  private final Limit kept;

  /** Bit for bit, as a {@link Limit} cannot hold every value that Linux can. */
  private long softToRestore;

  private SoftOverride(ProcessLimits process, Resource resource, Limit kept, long softToRestore) {
    this.process = process;
    this.resource = resource;
    this.kept = kept;
    this.softToRestore = softToRestore;
  }

  public static ScopedLimit open(ProcessLimits process, Resource resource, OptionalLong soft) {
    synchronized (WriteLock.LOCK) {
      RawLimit before = process.read(resource);
      Limit kept = new LimitChanges(process).replaceSoft(resource, before, soft);
      SoftOverride override = new SoftOverride(process, resource, kept, before.soft());
      OPEN.add(override);
      return override;
    }
  }

  @Override
  public void close() {
    synchronized (WriteLock.LOCK) {
      int index = OPEN.indexOf(this);
      if (index < 0) {
        return; // It is closed already.
      }
      Optional<SoftOverride> newer = firstOfSameLimit(OPEN.subList(index + 1, OPEN.size()));
      if (newer.isPresent()) {
        // The newer one goes on holding, and takes over the duty to restore.
        newer.get().softToRestore = softToRestore;
      } else {
        restore();
      }
      OPEN.remove(index);
    }
  }

  private Optional<SoftOverride> firstOfSameLimit(List<SoftOverride> overrides) {
    return overrides.stream()
        .filter(that -> process.isSameLimit(resource, that.process, that.resource))
        .findFirst();
  }

  private void restore() {
    try {
      process.write(resource, process.read(resource).withSoftAtMostHard(softToRestore));
    } catch (ResourceLimitException failure) {
      if (failure.reason() != ResourceLimitException.Reason.NO_SUCH_PROCESS) {
        throw failure;
      }
    }
  }

  @Override
  public String toString() {
    return "an override of %s to %s in %s".formatted(resource, kept, process.name());
  }
}
