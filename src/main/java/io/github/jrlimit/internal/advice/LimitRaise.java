package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.OptionalLong;

/** The soft limit that would end a shortfall. An empty value is unlimited. */
public record LimitRaise(Resource resource, OptionalLong soft, OptionalLong oldHard)
    implements Raise {
  @Override
  public String inWords() {
    return "the limit on " + resource + " to " + Bounds.toString(soft);
  }

  /** For a tool that sets both limits at once: the hard limit never falls. */
  public OptionalLong hard() {
    return Bounds.max(soft, oldHard);
  }

  public static LimitRaise higher(LimitRaise a, LimitRaise b) {
    return Bounds.exceeds(a.soft, b.soft) ? a : b;
  }

  public boolean raisesHard() {
    return Bounds.exceeds(soft, oldHard);
  }

  /** {@code soft:hard}, or one value for both. Takes the tool's word for unlimited. */
  public String pair(String unlimited) {
    String first = Ulimit.value(soft, 1, unlimited);
    return soft.equals(hard()) ? first : first + ":" + Ulimit.value(hard(), 1, unlimited);
  }
}
