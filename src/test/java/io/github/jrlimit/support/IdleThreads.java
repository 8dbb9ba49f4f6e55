package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Threads that do nothing but count against the limits, until this is closed. */
public final class IdleThreads implements AutoCloseable {
  private final Semaphore released = new Semaphore(0);
  private final List<Thread> threads = new ArrayList<>();

  private Optional<OutOfMemoryError> refusal = Optional.empty();

  private IdleThreads() {}

  /** Starts so many, or fewer if the kernel refuses one. */
  public static IdleThreads start(int most) {
    IdleThreads idle = new IdleThreads();
    try {
      while (idle.count() < most) {
        idle.threads.add(
            Thread.ofPlatform()
                .daemon()
                .stackSize(1 << 18)
                .start(idle.released::acquireUninterruptibly));
      }
    } catch (OutOfMemoryError refused) {
      assertThat(refused).hasMessageContaining("unable to create native thread");
      idle.refusal = Optional.of(refused);
    }
    return idle;
  }

  /** Starts threads until the kernel refuses one, which a test must have arranged to be soon. */
  public static IdleThreads exhaust() {
    int tooMany = 5000;
    IdleThreads idle = start(tooMany);
    assertThat(idle.count()).as("threads started with no refusal").isLessThan(tooMany);
    return idle;
  }

  public OutOfMemoryError refusal() {
    return refusal.orElseThrow();
  }

  public int count() {
    return threads.size();
  }

  @Override
  public void close() {
    released.release(count());
    try {
      for (Thread thread : threads) {
        thread.join();
      }
      Thread.sleep(200); // The kernel counts a thread a little longer than the JVM does.
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
