package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The {@code ulimit} commands of one shell. */
public final class ShellAdvice {
  public static final ShellAdvice BASH = new ShellAdvice("bash", Ulimit.BASH);
  public static final ShellAdvice FREEBSD_SH = new ShellAdvice("sh", Ulimit.FREEBSD_SH);

  private final String name;
  private final Ulimit ulimit;

  private ShellAdvice(String name, Ulimit ulimit) {
    this.name = name;
    this.ulimit = ulimit;
  }

  /** Takes the words that open the heading, such as "If a shell starts the program". */
  public List<Step> steps(String opening, List<LimitRaise> limits) {
    List<String> lines = new ArrayList<>();
    for (LimitRaise limit : limits) {
      lines.add(
          needsRoot(limit)
              ? ulimit.both(limit.resource(), limit.soft())
              : ulimit.soft(limit.resource(), limit.soft()));
    }
    String heading =
        limits.stream().anyMatch(this::needsRoot)
            ? "%s, run this in %s as root, and start the program from there as its usual user"
            : "%s, run this in %s, and start the program from there";
    return Step.ifAny(heading.formatted(opening, name), lines, limits);
  }

  /**
   * A comment for a line that others share. They may have more than this process has, so the line
   * is only for them if this test shows that it lowers nothing.
   */
  public String neededIf(LimitRaise limit) {
    Resource resource = limit.resource();
    String option = (limit.raisesHard() ? "-H" : "-S") + ulimit.letter(resource).orElseThrow();
    String enough = Ulimit.value(limit.soft(), ulimit.unit(resource), "unlimited");
    return "# needed if \"ulimit %s\" prints less than %s".formatted(option, enough);
  }

  /** Whether the hard limit must go up. Rounding up to the shell's unit can itself pass it. */
  public boolean needsRoot(LimitRaise limit) {
    if (limit.oldHard().isEmpty()) {
      return false;
    }
    long unit = ulimit.unit(limit.resource());
    return Bounds.exceeds(limit.soft(), OptionalLong.of(limit.oldHard().getAsLong() / unit * unit));
  }
}
