package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.support.Outcome.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Cgroup;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Sleeper;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;

/** Starts from a JVM that has really run out of descriptors, or of threads. */
@EnabledOnOs(LINUX)
class ExhaustedJvmTest {
  private static final String FEW_FILES = "ulimit -n 200";

  @Test
  @Forked(after = FEW_FILES)
  void aFirstStartNamesNofile() throws IOException {
    assertNofileIsNamedUpTo(10, new ProcessBuilder("true"));
  }

  @Test
  @Forked(after = FEW_FILES)
  void aLaterStartNamesNofile() throws IOException {
    assertThat(run(new ProcessBuilder("true"))).isEqualTo(printed(""));
    assertNofileIsNamedUpTo(10, new ProcessBuilder("true"));

    File none = new File("/dev/null");
    assertNofileIsNamedUpTo(
        7, new ProcessBuilder("true").redirectInput(none).redirectOutput(none).redirectError(none));
  }

  /** A shell comes first for this environment, and is tried out for the odd name. */
  @Test
  @Forked(after = FEW_FILES)
  void aShellThatCannotBeTriedOutNamesNofile() throws IOException {
    ProcessBuilder builder = new ProcessBuilder("true");
    builder.environment().put("LD_BIND_NOW", "1");
    builder.environment().put("app.mode", "fast");
    assertNofileIsNamedUpTo(10, builder);
  }

  @Test
  @Forked(after = FEW_FILES)
  void anotherFaultIsNotBlamedOnFewDescriptors() throws IOException {
    assertThat(run(new ProcessBuilder("true"))).isEqualTo(printed(""));
    ProcessBuilder builder = new ProcessBuilder("true").redirectInput(new File("missing"));
    try (var _ = Descriptors.leaveFree(9)) {
      assertThatIOException()
          .isThrownBy(() -> run(builder))
          .withMessageContaining("missing (No such file")
          .withMessageNotContaining("NOFILE")
          .withCauseInstanceOf(FileNotFoundException.class);
    }
  }

  @Test
  @Forked(after = FEW_FILES)
  void aMissingLoaderIsStillForeseenAfterwards() throws IOException {
    try (var _ = Descriptors.leaveFree(0)) {
      assertThat(failureOf(new ProcessBuilder("true"))).isPresent();
    }
    LimitedProcessTest.writeProgramWithNoLoader(new File("broken").toPath());
    assertThatIOException()
        .isThrownBy(() -> run(new ProcessBuilder("./broken")))
        .withMessageContaining("its interpreter /lib");
  }

  @Test
  @Forked(unprivileged = true)
  void aRefusedForkNamesNproc() {
    ResourceLimits.current().setSoft(NPROC, 1);
    IOException failure = failureOf(new ProcessBuilder("true")).orElseThrow();
    assertIsOneShortMessage(failure, "RLIMIT_NPROC");
    assertThat(failure.getCause()).hasMessageContaining("Resource temporarily unavailable");
  }

  /** With room for one task the JDK spawns the child, and then cannot start its reaper. */
  @Test
  @Forked
  void aChildThatTheJdkLosesIsKilledAndWaitedFor() throws IOException {
    try (Cgroup cgroup = Cgroup.create("pids")) {
      cgroup.add(ProcessHandle.current());
      assertThat(run(new ProcessBuilder("true"))).isEqualTo(printed(""));
      List<Process> started = new ArrayList<>();
      Optional<IOException> failure = Optional.empty();
      while (failure.isEmpty()) { // Until no reaper of an earlier child is idle.
        leaveTasks(cgroup, 1);
        failure = startCat(started::add);
      }
      assertIsOneShortMessage(failure.get(), "pids.max");
      assertThat(failure.get().getCause()).isInstanceOf(OutOfMemoryError.class);
      assertOnlyChildrenAre(started);

      leaveTasks(cgroup, 0);
      assertIsOneShortMessage(startCat(started::add).orElseThrow(), "pids.max");
      started.forEach(child -> new Sleeper(child).close());
    }
  }

  @Test
  @Forked
  void threadsThatLoseChildrenAtOnceKillThoseAndNoOthers() throws Exception {
    try (Cgroup cgroup = Cgroup.create("pids")) {
      cgroup.add(ProcessHandle.current());
      Queue<Process> started = new ConcurrentLinkedQueue<>();
      Queue<IOException> failures = new ConcurrentLinkedQueue<>();
      assertThat(startCat(started::add)).isEmpty();
      Phaser allAlive =
          new Phaser(6) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
              leaveTasks(cgroup, 3);
              return false;
            }
          };
      Runnable rounds =
          () -> {
            for (int round = 0; round < 5; round++) {
              allAlive.arriveAndAwaitAdvance();
              startCat(started::add).ifPresent(failures::add);
            }
          };
      // Not virtual threads, which may find no carrier under such a limit.
      List<Thread> threads =
          Stream.generate(() -> Thread.ofPlatform().daemon().start(rounds)).limit(6).toList();
      for (Thread thread : threads) {
        assertThat(thread.join(Duration.ofMinutes(1))).isTrue();
      }
      assertThat(failures)
          .isNotEmpty()
          .allSatisfy(failure -> assertThat(failure).hasMessageContaining("NPROC"))
          .allSatisfy(failure -> assertThat(failure).hasMessageNotContaining("still be running"));
      assertOnlyChildrenAre(List.copyOf(started));
      started.forEach(child -> new Sleeper(child).close());
    }
  }

  private static void assertNofileIsNamedUpTo(int enough, ProcessBuilder builder)
      throws IOException {
    Path input = Files.readSymbolicLink(Path.of("/proc/self/fd/0"));
    for (int free = 0; free <= enough; free++) {
      Optional<IOException> failure;
      try (var _ = Descriptors.leaveFree(free)) {
        failure = failureOf(builder);
      }
      // Whether the JDK's helper needs one more descriptor depends on the release.
      if (free < enough || failure.isPresent()) {
        String figures = "NOFILE (open files): " + (200 - free) + " of 200 used";
        assertIsOneShortMessage(failure.orElseThrow(), figures);
        assertThat(failure.orElseThrow().getCause())
            .hasMessageFindingMatch("Too many open files|Failed to exec spawn helper");
      }
    }
    assertThat(Files.readSymbolicLink(Path.of("/proc/self/fd/0"))).isEqualTo(input);
    assertThat(run(builder)).isEqualTo(printed(""));
    assertOnlyChildrenAre(List.of());
  }

  private static void assertIsOneShortMessage(IOException failure, String figures) {

    assertThat(failure.getMessage())
        .startsWith("Cannot run program")
        .containsOnlyOnce(figures)
        .doesNotContain("launcher", "install", "still be running")
        .hasLineCount(1)
        .hasSizeLessThan(300);
    assertThat(failure.getCause().getStackTrace()[0].getModuleName()).isEqualTo("java.base");
  }

  /** A zombie would be listed too. */
  private static void assertOnlyChildrenAre(List<Process> expected) {
    assertThat(ProcessHandle.current().children().map(ProcessHandle::pid))
        .containsExactlyInAnyOrderElementsOf(expected.stream().map(Process::pid).toList());
  }

  private static Outcome run(ProcessBuilder builder) throws IOException {
    return Outcome.of(LimitedProcess.start(builder, FILES));
  }

  /** Not AssertJ's way to catch, which may need a descriptor itself. */
  private static Optional<IOException> failureOf(ProcessBuilder builder) {
    try {
      run(builder);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e);
    }
  }

  private static Optional<IOException> startCat(Consumer<Process> started) {
    try {
      started.accept(LimitedProcess.start(new ProcessBuilder("cat"), FILES));
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e);
    }
  }

  private static void leaveTasks(Cgroup cgroup, int count) {
    try {
      String now = Files.readString(cgroup.folder().resolve("pids.current"));
      cgroup.write("pids.max", Long.parseLong(now.strip()) + count);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
