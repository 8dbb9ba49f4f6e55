package io.github.jrlimit.support;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** Runs work on platform and virtual threads at once. */
public final class Threads {
  private Threads() {}

  /** One thread's share. Even numbers are platform threads, and odd ones virtual. */
  public interface Work {
    void run(int thread) throws IOException;
  }

  public static void run(int count, Work work) {
    List<FutureTask<Integer>> tasks =
        IntStream.range(0, count).mapToObj(thread -> start(thread, work)).toList();
    try {
      for (FutureTask<Integer> task : tasks) {
        task.get();
      }
    } catch (ExecutionException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static FutureTask<Integer> start(int thread, Work work) {
    FutureTask<Integer> task =
        new FutureTask<>(
            () -> {
              work.run(thread);
              return thread;
            });
    (thread % 2 == 0 ? Thread.ofPlatform().daemon() : Thread.ofVirtual()).start(task);
    return task;
  }

  /** Whether so many more threads can be alive at once. All have ended when it returns. */
  public static boolean canStart(int count) {
    try (IdleThreads threads = IdleThreads.start(count)) {
      return threads.count() == count;
    }
  }
}
