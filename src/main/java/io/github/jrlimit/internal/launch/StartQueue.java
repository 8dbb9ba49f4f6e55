package io.github.jrlimit.internal.launch;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;

/**
 * Keeps this JVM's starts from competing for its last descriptors. A start goes ahead if it is
 * alone, or if enough are free for it and for each other that is under way. Else it waits its turn.
 *
 * <p>There is no lock, as a virtual thread that finds no carrier would hold up all others at it.
 */
final class StartQueue {
  /** The most that a start holds at once: five pipes, and a sixth in musl's posix_spawn. */
  private static final int DESCRIPTORS_OF_A_START = 12;

  /** Nothing wakes a start when the program closes files, so it also looks again this often. */
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(100);

  private static final AtomicLong BEGUN = new AtomicLong();
  private static final AtomicLong FINISHED = new AtomicLong();
  private static final Queue<Thread> WAITING = new ConcurrentLinkedQueue<>();

  private StartQueue() {}

  /** Close it once, when the start has returned or failed. */
  static final class Turn implements AutoCloseable {
    private Turn() {}

    @Override
    public void close() {
      FINISHED.incrementAndGet();
      wakeFirst();
    }
  }

  /**
   * Returns when the calling thread may start its child.
   *
   * @param areFree says whether so many descriptors are free, and takes none to find out
   * @param patience how long to wait while no other start finishes
   */
  static Turn awaitTurn(LongPredicate areFree, Duration patience) throws IOException {
    Turn turn = new Turn();
    if (WAITING.isEmpty() && tryToBegin(areFree)) {
      return turn;
    }
    try {
      WAITING.add(Thread.currentThread());
      waitToBegin(areFree, patience);
      return turn;
    } finally {
      WAITING.remove(Thread.currentThread());
      wakeFirst();
    }
  }

  private static void waitToBegin(LongPredicate areFree, Duration patience) throws IOException {
    long finished = FINISHED.get();
    long stalledNanos = 0;
    while (!Thread.currentThread().equals(WAITING.peek()) || !tryToBegin(areFree)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("interrupted while it waited for other starts");
      }
      if (FINISHED.get() != finished) {
        finished = FINISHED.get();
        stalledNanos = 0;
      } else if (stalledNanos > patience.toNanos()) {
        throw noProgress(BEGUN.get() - finished, patience);
      }
      long before = System.nanoTime();
      LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
      // Any more is time for which the whole JVM was paused, and the other starts with it.
      stalledNanos += Math.min(System.nanoTime() - before, BETWEEN_LOOKS.toNanos());
    }
  }

  private static boolean tryToBegin(LongPredicate areFree) {
    while (true) {
      long begun = BEGUN.get();
      long others = begun - FINISHED.get();
      if (others > 0 && !areFree.test((others + 1) * DESCRIPTORS_OF_A_START)) {
        return false;
      }
      // If another start has begun meanwhile, the count did not allow for it.
      if (BEGUN.compareAndSet(begun, begun + 1)) {
        return true;
      }
    }
  }

  private static void wakeFirst() {
    try {
      LockSupport.unpark(WAITING.peek()); // It ignores null.
    } catch (OutOfMemoryError noCarrier) {
      // A virtual thread may need a new carrier to wake. That must not cost this start its child.
    }
  }

  private static ExhaustedException noProgress(long others, Duration patience) {
    String verdict =
        "Too few file descriptors are free for another start beside the %s under way, and none has"
            + " finished for %s s. One that redirects to a named pipe waits for its other end.";
    return new ExhaustedException(
        "it gave up waiting", verdict.formatted(others, patience.toSeconds()));
  }
}
