package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The limit that would end a shortfall. */
public record Remedy(
    Resource resource, OptionalLong soft, OptionalLong hard, OptionalLong oldHard) {
  public boolean raisesHard() {
    return Bounds.exceeds(soft, oldHard);
  }

  /** Rounding up to the shell's unit can itself pass the hard limit. */
  boolean raisesHard(Ulimit ulimit) {
    long unit = ulimit.unit(resource);
    return oldHard.isPresent()
        && Bounds.exceeds(soft, OptionalLong.of(oldHard.getAsLong() / unit * unit));
  }

  /** {@code soft:hard}, or one value for both. */
  public String pair(String unlimited) {
    String first = Ulimit.value(soft, 1, unlimited);
    return soft.equals(hard) ? first : first + ":" + Ulimit.value(hard, 1, unlimited);
  }

  Stream<String> commands(Ulimit ulimit) {
    if (raisesHard(ulimit) || (soft.equals(hard) && !hard.equals(oldHard))) {
      return Stream.of(ulimit.both(resource, soft));
    }
    return hard.equals(oldHard)
        ? Stream.of(ulimit.soft(resource, soft))
        : Stream.of(ulimit.both(resource, hard), ulimit.soft(resource, soft));
  }
}
