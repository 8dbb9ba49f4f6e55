package io.github.jrlimit.internal.explain;

import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Descriptors;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Brings a failure about, and asks about it while its cause is still there. */
final class Explained {
  /** Any name that could be the source of a bound. */
  static final String ANY_SOURCE = "RLIMIT_|pids\\.max|\\b(fs|vm|kernel)\\.\\w|set by";

  interface Call {
    void run() throws Exception;
  }

  private Explained() {}

  /** Not AssertJ's way to catch, which may need a descriptor itself. */
  static Throwable failureOf(Call call) {
    try {
      call.run();
    } catch (Exception | OutOfMemoryError failure) {
      return failure;
    }
    throw new AssertionError("it did not fail");
  }

  /** The empty string if there is no explanation. */
  static String of(Call call) {
    return ResourceLimits.explain(failureOf(call)).orElse("");
  }

  /** Repeats the call until it fails. */
  static String ofRepeating(Call call) {
    return of(
        () -> {
          for (int i = 0; i < 5_000_000; i++) {
            call.run();
          }
        });
  }

  static String withFilesFree(int free, Call call) throws IOException {
    try (var _ = Descriptors.leaveFree(free)) {
      return of(call);
    }
  }

  /** Starts a thread that stays for good. */
  static void startThread() {
    Thread.ofPlatform().daemon().start(new Semaphore(0)::acquireUninterruptibly);
  }
}
