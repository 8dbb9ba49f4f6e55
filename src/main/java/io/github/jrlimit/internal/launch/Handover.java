package io.github.jrlimit.internal.launch;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * One wait for a launcher to become the program. It ends well only on evidence: the program is
 * seen, or, where a look shows nothing certain, the child's limits are seen to be set.
 */
final class Handover {
  private final Supplier<Stage> look;
  private final BooleanSupplier limitsShowItIsDone;

  private Stage lastStage = Stage.UNKNOWN;
  private Optional<RuntimeException> lastFailure = Optional.empty();

  Handover(Supplier<Stage> look, BooleanSupplier limitsShowItIsDone) {
    this.look = look;
    this.limitsShowItIsDone = limitsShowItIsDone;
  }

  /**
   * Returns true once the child is the program, and false if it ends before that is seen.
   *
   * @throws IOException if neither happens in time; the caller must then kill the child
   */
  boolean await(Process child, Duration patience) throws IOException {
    return switch (Polling.until(this::isDone, child, patience)) {
      case CONDITION_HOLDS -> true;
      case CHILD_ENDED -> false;
      case TIMED_OUT -> throw timedOut(patience);
    };
  }

  private boolean isDone() {
    try {
      lastFailure = Optional.empty();
      lastStage = look.get();
    } catch (RuntimeException e) {
      // On FreeBSD, kern.proc.args can give ENOMEM during an exec. A later look succeeds.
      lastFailure = Optional.of(e);
      lastStage = Stage.UNKNOWN;
    }
    return switch (lastStage) {
      case LAUNCHER -> false;
      case PROGRAM -> true;
      case UNKNOWN -> limitsShowItIsDone.getAsBoolean();
    };
  }

  private IOException timedOut(Duration patience) {
    String what =
        lastStage == Stage.LAUNCHER
            ? "its launcher was still at work"
            : "nothing showed that its launcher had set the limits";
    IOException timedOut = new IOException(what + " after " + patience.toSeconds() + " s");
    lastFailure.ifPresent(timedOut::initCause);
    return timedOut;
  }
}
