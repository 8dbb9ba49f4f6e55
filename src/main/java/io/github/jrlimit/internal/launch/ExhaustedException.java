package io.github.jrlimit.internal.launch;

import io.github.jrlimit.internal.explain.CarriesVerdict;
import java.io.IOException;

/** This JVM cannot start any child just now, so no other launcher can help. */
final class ExhaustedException extends IOException implements CarriesVerdict {
  private static final long serialVersionUID = 1L;

  private final String event;
  private final String verdict;

  /** Takes what happened, as a clause, and the sentences that say why. */
  ExhaustedException(String event, String verdict) {
    super(event + ". " + verdict);
    this.event = event;
    this.verdict = verdict;
  }

  ExhaustedException(String event, String verdict, Throwable cause) {
    this(event, verdict);
    initCause(cause);
  }

  /** The same failure and verdict, with these words before its message. */
  ExhaustedException after(String words) {
    return new ExhaustedException(words + event, verdict, getCause() == null ? this : getCause());
  }

  @Override
  public String verdict() {
    return verdict;
  }
}
