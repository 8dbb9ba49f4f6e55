package io.github.jrlimit.internal.kernel;

import io.github.jrlimit.internal.base.Bounds;
import java.util.OptionalLong;

/**
 * A bound on a resource other than the process's own limit.
 *
 * @param name the sysctl that holds it, or the path of a cgroup's file
 * @param largest the most that it can be set to
 */
public record Cap(String name, Kind kind, long value, long largest) {
  public enum Kind {
    /** The kernel cuts or refuses a higher limit. */
    CEILING,
    /** The kernel stores a higher limit, but does not honour it. */
    SILENT_CEILING,
    /** All processes share it. */
    TOTAL,
    /** The processes of one cgroup share it. */
    CGROUP
  }

  public OptionalLong bound() {
    return OptionalLong.of(value);
  }

  /** Whether writing this hard limit would fail, or store another. */
  public boolean rejects(OptionalLong hard) {
    return kind == Kind.CEILING && Bounds.exceeds(hard, bound());
  }

  /** Raised to allow so much. A total also keeps the room that the other processes had. */
  public Cap raisedFor(long needed) {
    long room = kind == Kind.TOTAL ? Math.min(value, largest - needed) : 0;
    return new Cap(name, kind, needed + room, largest);
  }

  @Override
  public String toString() {
    return name + " (" + value + ")";
  }
}
