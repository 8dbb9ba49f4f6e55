package io.github.jrlimit.internal.launch;

import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.Pid;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Kills a child that the JDK has lost. After it has spawned a child, the JDK starts a thread to
 * wait for it, the reaper. If that thread cannot start, {@link ProcessBuilder#start} throws an
 * OutOfMemoryError, and the child runs on with no Process to show for it.
 *
 * <p>A lost child has no reaper. Neither has a child that native code started, or one that another
 * thread is starting just now. So a child is killed only when the children with no reaper are
 * exactly as many as are known to be lost, which proves that each of them is lost.
 */
final class LostChildren {
  /** When each lost child that is not yet dealt with was spawned. */
  private static final Queue<Instant> SPAWN_TIMES = new ConcurrentLinkedQueue<>();

  /**
   * Keeps the count of lost children true during a look. Nobody waits for it: with no thread to be
   * had, a virtual thread that is next in line may never run again, and would block all the others.
   */
  private static final Lock LOCK = new ReentrantLock();

  /** On Linux the JDK counts from the time of boot, which it knows only in whole seconds. */
  private static final Duration START_TIME_ERROR = Duration.ofSeconds(2);

  private static final int LOOKS = 100;
  private static final Duration PAUSE = Duration.ofMillis(10);

  private LostChildren() {}

  /** Whether an error of ProcessBuilder.start came from starting the reaper. */
  static boolean isSignOfOne(OutOfMemoryError error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      if (frame.getClassName().equals("java.lang.ProcessHandleImpl")
          && frame.getMethodName().equals("completion")) {
        return true;
      }
    }
    return false;
  }

  /** Kills one lost child and waits for it. Returns false if none could be told for certain. */
  static boolean killOne(Instant spawnTime, OwnCalls calls) {
    SPAWN_TIMES.add(spawnTime);
    for (int look = 0; look < LOOKS; look++) {
      if (LOCK.tryLock()) {
        try {
          Optional<ProcessHandle> child = find();
          if (child.isPresent()) {
            SPAWN_TIMES.remove(spawnTime);
            return child.get().destroyForcibly() && calls.waitForChild(Pid.ofOther(child.get()));
          }
        } catch (RuntimeException sysctlOrProcFailed) {
          // A later look may succeed.
        } finally {
          LOCK.unlock();
        }
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    SPAWN_TIMES.remove(spawnTime);
    return false;
  }

  private static Optional<ProcessHandle> find() {
    // Copied first, so that every child that it counts is in the list below.
    List<Instant> spawnTimes = List.copyOf(SPAWN_TIMES);
    List<ProcessHandle> candidates = childrenWithNoReaper();
    if (candidates.size() > spawnTimes.size()) {
      Instant earliest = Collections.min(spawnTimes).minus(START_TIME_ERROR);
      candidates = candidates.stream().filter(child -> !startedBefore(child, earliest)).toList();
    }
    boolean allAreLost = candidates.size() == spawnTimes.size();
    return allAreLost ? Optional.of(candidates.getFirst()) : Optional.empty();
  }

  private static List<ProcessHandle> childrenWithNoReaper() {
    List<ProcessHandle> children = ProcessHandle.current().children().toList();
    Set<String> threadNames = new HashSet<>();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      threadNames.add(thread.getName());
    }
    return children.stream()
        .filter(child -> !threadNames.contains("process reaper (pid " + child.pid() + ")"))
        .toList();
  }

  private static boolean startedBefore(ProcessHandle child, Instant time) {
    Optional<Instant> start = child.info().startInstant();
    return start.isPresent() && start.get().isBefore(time);
  }
}
