package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.support.Outcome.printed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Threads;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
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

  @Test
  void aStartThatWaitsForAPipeKeepsItsDescriptors() throws Exception {
    FutureTask<Process> reader = startReaderOfPipe();
    try (var _ = Descriptors.leaveFree(15)) {
      echo("refused", FILES);
      assertThat(successes).hasValue(0);
      new FileOutputStream("pipe").close();
      assertThat(Outcome.of(reader.get(5, TimeUnit.MINUTES))).isEqualTo(printed(""));
      echo("now it works", FILES);
    }
    assertThat(successes).hasValue(1);
    assertThat(faults).isEmpty();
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
