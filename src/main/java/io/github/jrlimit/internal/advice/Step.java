package io.github.jrlimit.internal.advice;

import java.util.List;

/**
 * One thing for an operator to do.
 *
 * @param heading says what to do, and has no closing mark
 * @param lines what to paste; none if the heading says it all
 */
public record Step(String heading, List<String> lines) {
  public Step {
    lines = List.copyOf(lines);
  }

  public Step(String heading, String... lines) {
    this(heading, List.of(lines));
  }

  /** The step, or none if there is nothing to paste. */
  public static List<Step> ifAny(String heading, List<String> lines) {
    return lines.isEmpty() ? List.of() : List.of(new Step(heading, lines));
  }

  String text() {
    return lines.isEmpty() ? heading + "." : heading + ":\n  " + String.join("\n  ", lines);
  }
}
