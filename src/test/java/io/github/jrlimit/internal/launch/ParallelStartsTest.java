package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.support.Outcome.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchIOException;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Threads;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Starts on several threads at once, which must not defeat each other. */
@Forked(after = "ulimit -n 256")
@EnabledOnOs(OS.LINUX)
class ParallelStartsTest {
  private static final int THREADS = 8;

  /** Free descriptors that hold one start and the pipes of the one before, but not two starts. */
  private static final int ENOUGH_FOR_ONE = 20;

  private final Queue<String> faults = new ConcurrentLinkedQueue<>();
  private final AtomicInteger successes = new AtomicInteger();

  @Test
  @Tag("load")
  void withFewDescriptorsEachStartWorksOrIsRefused() throws IOException {
    Path input = Files.readSymbolicLink(Path.of("/proc/self/fd/0"));
    Threads.run(THREADS, thread -> echo("first of " + thread, FILES)); // All classes are loaded.
    for (int free : List.of(20, 26, 32, 40)) {
      successes.set(0);
      try (var _ = Descriptors.leaveFree(free)) {
        Threads.run(THREADS, this::echoUntilEnoughHaveWorked);
      }
      assertThat(faults).as("with %s free", free).isEmpty();
    }
    assertThat(Files.readSymbolicLink(Path.of("/proc/self/fd/0"))).isEqualTo(input);
  }

  /** A start with no limits is one of ours too. */
  private void echoUntilEnoughHaveWorked(int thread) {
    for (int i = 0; successes.get() < 250 && faults.isEmpty(); i++) {
      echo(thread + "/" + i, thread == 0 ? Map.of() : FILES);
    }
  }

  private void echo(String word, Map<Resource, Limit> limits) {
    try {
      Outcome outcome = Outcome.of(LimitedProcess.start(new ProcessBuilder("echo", word), limits));
      if (!outcome.equals(printed(word + "\n"))) {
        faults.add(word + ": " + outcome);
      }
      successes.incrementAndGet();
    } catch (IOException e) {
      // A refusal that comes from the JDK is too late, as the JDK has then done its harm.
      boolean isRefusal =
          e.getMessage().contains("too few file descriptors")
              && e.getCause().getStackTrace()[0].getModuleName() == null;
      if (!isRefusal) {
        faults.add(word + ": " + e + ", from " + e.getCause());
      }
      LockSupport.parkNanos(100_000); // Leaves the cores to a start that was not refused.
    }
  }

  @Test
  void withDescriptorsToSpareNoStartIsRefused() {
    Threads.run(
        THREADS,
        thread -> {
          for (int i = 0; i < 5; i++) {
            echo(thread + "/" + i, FILES);
          }
        });
    assertThat(successes).hasValue(5 * THREADS);
    assertThat(faults).isEmpty();
  }

  @Test
  void twoStartsMayBeTheEndsOfOneNamedPipe() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    ProcessBuilder writer = new ProcessBuilder("echo", "through").redirectOutput(new File("pipe"));
    assertThat(Outcome.of(LimitedProcess.start(writer, FILES))).isEqualTo(printed(""));
    assertThat(Outcome.of(reader.get(5, TimeUnit.MINUTES))).isEqualTo(printed("through\n"));
  }

  /** The only carrier is free for other work while a virtual thread waits its turn. */
  @Test
  @Forked(after = "ulimit -n 256", options = "-Djdk.virtualThreadScheduler.maxPoolSize=1")
  void aStartWaitsForAnotherThatMayNeedTheDescriptors() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    Thread.ofVirtual().start(() -> LockSupport.parkNanos(1)).join(); // The JDK sets itself up.
    try (var _ = Descriptors.leaveFree(ENOUGH_FOR_ONE)) {
      Thread second = Thread.ofVirtual().start(() -> echo("in its turn", FILES));
      awaitQueueing(second);
      Thread.ofVirtual().start(() -> {}).join();
      assertThat(successes).hasValue(0);
      letEnd(reader);
      second.join();
    }
    assertThat(successes).hasValue(1);
    assertThat(faults).isEmpty();
  }

  @Test
  void anInterruptEndsTheWaitAndLeavesNothingBehind() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    try (var _ = Descriptors.leaveFree(ENOUGH_FOR_ONE)) {
      FutureTask<Boolean> keptFlag =
          new FutureTask<>(
              () -> {
                assertThatIOException()
                    .isThrownBy(ParallelStartsTest::touch)
                    .withMessageContaining("interrupted")
                    .withCauseInstanceOf(InterruptedIOException.class);
                return Thread.interrupted();
              });
      Thread second = Thread.ofPlatform().start(keptFlag);
      awaitQueueing(second);
      second.interrupt();
      assertThat(keptFlag.get()).isTrue();
      assertNothingIsLeftAfter(reader);
    }
  }

  @Test
  void aStartGivesUpWhenNoOtherFinishes() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    try (var _ = Descriptors.leaveFree(ENOUGH_FOR_ONE)) {
      IOException failure = catchIOException(ParallelStartsTest::touch);
      assertThat(failure.getMessage())
          .contains("1 under way", "30 s", "named pipe")
          .doesNotContain("ran out")
          .endsWith(ResourceLimits.explain(failure).orElseThrow());
      assertNothingIsLeftAfter(reader);
    }
  }

  @Test
  @Tag("load")
  void aPauseOfTheWholeJvmIsNotTakenForAStall() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    String script = "read go; kill -STOP $PPID; sleep 31; kill -CONT $PPID";
    Process pauser = Programs.sh(script).start();
    try (var _ = Descriptors.leaveFree(ENOUGH_FOR_ONE - 3)) { // The pauser's pipes will close.
      Thread second = Thread.ofPlatform().start(() -> echo("after the pause", FILES));
      awaitQueueing(second);
      assertThat(Outcome.of(pauser)).isEqualTo(printed(""));
      awaitQueueing(second);
      letEnd(reader);
      second.join();
    }
    assertThat(successes).hasValue(1);
  }

  @Test
  void anInterruptedThreadThatNeedNotWaitStartsItsChild() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    Thread.currentThread().interrupt();
    Process child = touch();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(Outcome.of(child)).isEqualTo(printed(""));
    letEnd(reader);
  }

  /** The count of open files then comes from a call for each number. */
  @Test
  @Forked(unshare = "-m", after = "ulimit -n 256")
  void withoutProcAStartStillGoesBesideAnotherOnlyIfBothFit() throws Exception {
    assertThat(Outcome.of("mount", "-t", "tmpfs", "none", "/proc")).isEqualTo(printed(""));
    FutureTask<Process> reader = startReaderOfPipe();
    echo("beside it", FILES);
    assertThat(successes).hasValue(1);
    try (var _ = Descriptors.leaveFree(ENOUGH_FOR_ONE)) {
      Thread second = Thread.ofPlatform().start(() -> echo("after it", FILES));
      awaitQueueing(second);
      letEnd(reader);
      second.join();
    }
    assertThat(successes).hasValue(2);
  }

  private static Process touch() throws IOException {
    return LimitedProcess.start(new ProcessBuilder("touch", "touched"), FILES);
  }

  /** A claim or a place in the queue that was left behind would hold up the last start. */
  private void assertNothingIsLeftAfter(FutureTask<Process> reader) throws Exception {
    letEnd(reader);
    echo("now it works", FILES);
    assertThat(successes).hasValue(1);
    assertThat(new File("touched")).doesNotExist();
    assertThat(ProcessHandle.current().children()).isEmpty();
  }

  private static void letEnd(FutureTask<Process> reader) throws Exception {
    new FileOutputStream("pipe").close();
    assertThat(Outcome.of(reader.get(5, TimeUnit.MINUTES))).isEqualTo(printed(""));
  }

  private static void awaitQueueing(Thread thread) throws InterruptedException {
    while (!Arrays.toString(thread.getStackTrace()).matches(".*park.*StartQueue.*")) {
      assertThat(thread.isAlive()).as("the start has not ended").isTrue();
      Thread.sleep(10);
    }
  }

  /** Returns once the start waits for the pipe's other end. */
  private static FutureTask<Process> startReaderOfPipe() throws Exception {
    assertThat(Outcome.of("mkfifo", "pipe")).isEqualTo(printed(""));
    ProcessBuilder cat = new ProcessBuilder("cat").redirectInput(new File("pipe"));
    FutureTask<Process> reader = new FutureTask<>(() -> LimitedProcess.start(cat, FILES));
    Thread thread = Thread.ofPlatform().daemon().start(reader);
    while (!reader.isDone() && !isOpeningARedirect(thread)) {
      Thread.sleep(10);
    }
    return reader;
  }

  private static boolean isOpeningARedirect(Thread thread) {
    return Arrays.toString(thread.getStackTrace())
        .matches("[^,]*FileInputStream.open0.*ProcessImpl.start.*");
  }
}
