package io.github.jrlimit.internal.explain;

import java.util.OptionalLong;

/**
 * A bound that could have caused a failure, with all that is known of it.
 *
 * @param source where the bound is set, as {@code Headroom} names it
 * @param used empty if its use cannot be seen
 * @param mark the kernel's high-water mark, which the use has never passed; empty if it keeps none
 */
public record Suspect(
    Counted counted,
    String source,
    long capacity,
    OptionalLong used,
    OptionalLong mark,
    Demand demand) {

  enum Evidence {
    /** It is full, or so nearly that the failed call or a little cleanup accounts for the rest. */
    FULL,
    USE_UNSEEN,
    /** A mark has no date, so this is never certain. */
    MARK_REACHED,
    CALL_MAY_NOT_FIT,
    RULED_OUT_BY_MARK,
    /** That clears nothing, as the use may have fallen since the failure. */
    ROOM_LEFT
  }

  /** One of which the kernel keeps no mark. */
  public Suspect(Counted counted, String source, long capacity, OptionalLong used, Demand demand) {
    this(counted, source, capacity, used, OptionalLong.empty(), demand);
  }

  Suspect withoutMark() {
    return new Suspect(counted, source, capacity, used, demand);
  }

  /** The one rule of evidence. */
  Evidence evidence() {
    if (used.isEmpty()) {
      return Evidence.USE_UNSEEN;
    }
    if (remaining() == 0) {
      return Evidence.FULL; // Whatever the mark says: pids.peak is racy, by kernel/cgroup/pids.c.
    }
    if (mark.isPresent() && mark.getAsLong() < capacity) {
      return Evidence.RULED_OUT_BY_MARK;
    }
    if (remaining() - demand.leeway() < demand.size()) {
      return Evidence.FULL;
    }
    if (mark.isPresent()) {
      return Evidence.MARK_REACHED;
    }
    return remaining() < demand.most() ? Evidence.CALL_MAY_NOT_FIT : Evidence.ROOM_LEFT;
  }

  /** How many more such calls it has room for, by which bounds of different units compare. */
  double callsLeft() {
    return (double) remaining() / demand.size();
  }

  private long remaining() {
    return Math.max(0, capacity - used.orElseThrow());
  }
}
