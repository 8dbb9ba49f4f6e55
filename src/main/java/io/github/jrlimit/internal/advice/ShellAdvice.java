package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The {@code ulimit} commands of one shell. */
public final class ShellAdvice {
  private final String name;
  private final Ulimit ulimit;

  public ShellAdvice(String name, Ulimit ulimit) {
    this.name = name;
    this.ulimit = ulimit;
  }

  /** Takes the words that open the heading, such as "If a shell starts the program". */
  public List<Step> steps(String opening, List<Remedy> limits) {
    List<String> lines = new ArrayList<>();
    for (Remedy limit : limits) {
      lines.add(
          needsRoot(limit)
              ? ulimit.both(limit.resource(), limit.soft())
              : ulimit.soft(limit.resource(), limit.soft()));
    }
    String who = limits.stream().anyMatch(this::needsRoot) ? " as root" : "";
    String heading = "%s, run this in %s%s, and start the program from there";
    return Step.ifAny(heading.formatted(opening, name, who), lines);
  }

  /** Whether the hard limit must go up. Rounding up to the shell's unit can itself pass it. */
  public boolean needsRoot(Remedy limit) {
    if (limit.oldHard().isEmpty()) {
      return false;
    }
    long unit = ulimit.unit(limit.resource());
    return Bounds.exceeds(limit.soft(), OptionalLong.of(limit.oldHard().getAsLong() / unit * unit));
  }
}
