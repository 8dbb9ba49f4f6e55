package io.github.jrlimit.internal.advice;

import java.util.List;

/**
 * One thing for an operator to do.
 *
 * @param heading says what to do, and has no closing mark
 * @param lines what to paste; none if the heading says it all
 * @param carriesOut what it raises. The advice reports any raise that is in no step's list
 * @param overrulers the usual reasons why it has no effect, each of which can follow "look for".
 *     Most cannot be seen from inside, so they are named and not detected
 */
public record Step(
    String heading, List<String> lines, List<Raise> carriesOut, List<String> overrulers) {
  /** For after steps that need no restart of their own. */
  public static final Step START_AGAIN =
      new Step("Then start the program again, if it has stopped");

  public Step {
    lines = List.copyOf(lines);
    carriesOut = List.copyOf(carriesOut);
    overrulers = List.copyOf(overrulers);
  }

  public Step(String heading, List<String> lines) {
    this(heading, lines, List.of(), List.of());
  }

  public Step(String heading, String... lines) {
    this(heading, List.of(lines));
  }

  /** The same step, which is now known to raise these. */
  public Step raising(List<? extends Raise> raises) {
    return new Step(heading, lines, List.copyOf(raises), overrulers);
  }

  /** The same step, with these overrulers and no others. */
  public Step overruledBy(List<String> causes) {
    return new Step(heading, lines, carriesOut, causes);
  }

  /** The step, or none if there is nothing to paste. */
  public static List<Step> ifAny(
      String heading, List<String> lines, List<? extends Raise> raises, String... overrulers) {
    if (lines.isEmpty()) {
      return List.of();
    }
    return List.of(new Step(heading, lines, List.copyOf(raises), List.of(overrulers)));
  }

  boolean raisesALimit() {
    return carriesOut.stream().anyMatch(LimitRaise.class::isInstance);
  }

  String text() {
    return lines.isEmpty() ? heading + "." : heading + ":\n  " + String.join("\n  ", lines);
  }
}
