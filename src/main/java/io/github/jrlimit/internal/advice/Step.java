package io.github.jrlimit.internal.advice;

import java.util.List;

/**
 * One thing for an operator to do.
 *
 * @param heading says what to do, and has no closing mark
 * @param lines what to paste; none if the heading says it all
 * @param carriesOut what it raises. The advice tells of any raise that is in no step's list
 */
public record Step(String heading, List<String> lines, List<Raise> carriesOut) {
  /** For after steps that need no restart of their own. */
  public static final Step START_AGAIN =
      new Step("Then start the program again, if it has stopped");

  public Step {
    lines = List.copyOf(lines);
    carriesOut = List.copyOf(carriesOut);
  }

  public Step(String heading, List<String> lines) {
    this(heading, lines, List.of());
  }

  public Step(String heading, String... lines) {
    this(heading, List.of(lines));
  }

  /** The same step, which is now known to raise these. */
  public Step raising(List<? extends Raise> raises) {
    return new Step(heading, lines, List.copyOf(raises));
  }

  /** The step, or none if there is nothing to paste. */
  public static List<Step> ifAny(String heading, List<String> lines, List<? extends Raise> raises) {
    return lines.isEmpty() ? List.of() : List.of(new Step(heading, lines).raising(raises));
  }

  String text() {
    return lines.isEmpty() ? heading + "." : heading + ":\n  " + String.join("\n  ", lines);
  }
}
