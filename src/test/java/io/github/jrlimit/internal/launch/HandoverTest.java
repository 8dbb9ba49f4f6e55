package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.CORE;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.internal.launch.Starters.HOST;
import static io.github.jrlimit.support.Programs.sh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.Limit;
import io.github.jrlimit.simulated.SimulatedInfo;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Sleeper;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What ends the wait for a launcher, and what becomes of the child when that wait fails. */
class HandoverTest {
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final Duration SHORT = Duration.ofMillis(20);

  @Test
  void aLauncherThatIsSeenIsWaitedForThoughItsLimitsAreSet() throws IOException {
    try (Sleeper stuck = Sleeper.start()) {
      assertThatIOException()
          .isThrownBy(
              () -> new Handover(() -> Stage.LAUNCHER, () -> true).await(stuck.process(), SHORT))
          .withMessageContaining("its launcher was still at work");
    }
  }

  @Test
  void timeAloneIsNoEvidence() throws IOException {
    try (Sleeper child = Sleeper.start()) {
      Handover handover = new Handover(() -> Stage.UNKNOWN, () -> false);
      assertThatIOException()
          .isThrownBy(() -> handover.await(child.process(), Duration.ofMillis(1200)))
          .withMessageContaining("nothing showed that its launcher had set the limits");
    }
  }

  @Test
  void aLookThatAlwaysThrowsIsTheCause() throws IOException {
    Handover handover =
        new Handover(
            () -> {
              throw SimulatedInfo.enomem();
            },
            () -> false);
    try (Sleeper child = Sleeper.start()) {
      assertThatIOException()
          .isThrownBy(() -> handover.await(child.process(), SHORT))
          .havingCause()
          .withMessage("Cannot allocate memory");
    }
  }

  @Test
  void aChildThatCannotBeSeenIsWaitedForUntilItsLimitsAreSet() throws IOException {
    try (Sleeper child = Sleeper.start()) {
      AtomicInteger looks = new AtomicInteger();
      Handover handover = new Handover(() -> Stage.UNKNOWN, () -> looks.incrementAndGet() == 5);
      assertThat(handover.await(child.process(), LONG)).isTrue();
      assertThat(looks).hasValue(5);
    }
  }

  @Test
  void aChildThatEndedUnseenIsNotTakenForTheProgram() throws IOException {
    assertThat(new Handover(() -> Stage.LAUNCHER, () -> true).await(sh("exit 1").start(), LONG))
        .isFalse();
  }

  /** NOFILE 64:96 and CORE 0:0 are asked for. */
  @ParameterizedTest
  @EnabledOnOs(LINUX)
  @CsvSource({
    ":, false, false",
    "ulimit -c 0, false, false",
    "ulimit -c 0; ulimit -n 96, false, true",
    "ulimit -c 0; ulimit -n 96; ulimit -Sn 64, true, true",
    "ulimit -n 80, true, true"
  })
  void limitsAreEvidenceOnlyIfNoLauncherAtWorkHasThem(
      String script, boolean afterShell, boolean afterPrlimit) throws IOException {
    ChildLimits limits =
        ChildLimits.of(Map.of(NOFILE, Limit.of(64, 96), CORE, Limit.of(0)), HOST.ownLimits());
    try (Sleeper child = Sleeper.after(script)) {
      var calls = HOST.reach(child.handle()).orElseThrow().calls();
      assertThat(limits.showLauncherIsDone(calls, Shell.DASH)).isEqualTo(afterShell);
      assertThat(limits.showLauncherIsDone(calls, Prlimit.locate())).isEqualTo(afterPrlimit);
    }
  }

  static Stream<Throwable> failures() {
    return Stream.of(
        new IllegalStateException("sysctl failed"),
        new OutOfMemoryError("malloc failed"),
        new NoClassDefFoundError("Anything"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  @EnabledOnOs(LINUX)
  void whateverIsThrownAfterTheSpawnTheChildIsGone(Throwable failure) {
    AtomicLong pid = new AtomicLong();
    ChildStarter starter =
        Starters.watchingBy(
            (child, _, _) -> {
              pid.set(child.pid());
              if (failure instanceof Error error) {
                throw error;
              }
              throw (RuntimeException) failure;
            });
    assertThatIOException()
        .isThrownBy(() -> starter.start(sh("trap '' TERM; exec sleep 3000"), FILES))
        .withMessageContainingAll("Cannot run program \"sh\"", failure.getMessage(), "was killed")
        .havingCause()
        .isSameAs(failure);
    assertThat(new File("/proc/" + pid)).doesNotExist();
  }

  @Test
  @EnabledOnOs(LINUX)
  void aLauncherThatTakesTooLongIsKilledThoughTheCallerIsInterrupted() throws IOException {
    AtomicLong pid = new AtomicLong();
    Spawner.Task<Boolean> impatient =
        child -> {
          pid.set(child.pid());
          return new Handover(() -> Stage.LAUNCHER, () -> true).await(child, SHORT);
        };
    Command sleep = sleep();
    Thread.currentThread().interrupt();
    assertThatIOException()
        .isThrownBy(() -> HOST.spawner().spawn(sleep, new ProcessBuilder(), impatient))
        .withMessageEndingWith("the child was killed");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(new File("/proc/" + pid)).doesNotExist();
  }

  /** The JDK sends no signal while it cannot read the child's start time. */
  @Test
  @EnabledOnOs(LINUX)
  @Forked(after = "ulimit -n 200")
  void theChildIsKilledWithNoDescriptorFree() throws IOException {
    AtomicLong pid = new AtomicLong();
    List<Descriptors> held = new ArrayList<>();
    Spawner.Task<Boolean> exhausting =
        child -> {
          pid.set(child.pid());
          held.add(Descriptors.exhaust());
          throw new IllegalStateException("no descriptor");
        };
    Command sleep = sleep();
    assertThatIOException()
        .isThrownBy(() -> HOST.spawner().spawn(sleep, new ProcessBuilder(), exhausting))
        .withMessageEndingWith("the child was killed");
    held.getFirst().close();
    assertThat(new File("/proc/" + pid)).doesNotExist();
  }

  private static Command sleep() throws IOException {
    Program program = Starters.find(new ProcessBuilder("sleep", "3000"));
    return Shell.BASH.command(program, FILES, HOST.spawner());
  }
}
