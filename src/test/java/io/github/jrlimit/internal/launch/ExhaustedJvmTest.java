package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.support.Outcome.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.simulated.SimulatedMac;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;

/** Starts from a JVM that has really run out of descriptors. */
@EnabledOnOs(LINUX)
class ExhaustedJvmTest {
  private static final String FEW_FILES = "ulimit -n 200";

  @Test
  @Forked(after = FEW_FILES)
  void aFirstStartNamesNofile() throws IOException {
    assertNofileIsNamedBelow12(new ProcessBuilder("true"));
  }

  @Test
  @Forked(after = FEW_FILES)
  void aLaterStartNamesNofile() throws IOException {
    assertThat(run(new ProcessBuilder("true"))).isEqualTo(printed(""));
    assertNofileIsNamedBelow12(new ProcessBuilder("true"));

    File none = new File("/dev/null");
    assertNofileIsNamedBelow12(
        new ProcessBuilder("true").redirectInput(none).redirectOutput(none).redirectError(none));
  }

  /** A shell comes first for this environment, and is tried out for the odd name. */
  @Test
  @Forked(after = FEW_FILES)
  void aShellThatCannotBeTriedOutNamesNofile() throws IOException {
    ProcessBuilder builder = new ProcessBuilder("true");
    builder.environment().put("LD_BIND_NOW", "1");
    builder.environment().put("app.mode", "fast");
    assertNofileIsNamedBelow12(builder);
  }

  @Test
  @Forked(after = FEW_FILES)
  void anotherFaultIsNotBlamedOnFewDescriptors() throws IOException {
    assertThat(run(new ProcessBuilder("true"))).isEqualTo(printed(""));
    ProcessBuilder builder = new ProcessBuilder("true").redirectInput(new File("missing"));
    try (var _ = Descriptors.leaveFree(12)) {
      assertThatIOException()
          .isThrownBy(() -> run(builder))
          .withMessageContaining("missing (No such file")
          .withMessageNotContaining("NOFILE")
          .withCauseInstanceOf(FileNotFoundException.class);
    }
  }

  @Test
  @Forked(after = FEW_FILES)
  void descriptorsAboveTheLimitAreNotInTheWay() throws IOException {
    try (Descriptors all = Descriptors.exhaust()) {
      for (int i = 0; i < 20; i++) {
        all.files().removeFirst().close();
      }
      ResourceLimits.current().setSoft(NOFILE, 100);
      assertThat(failureOf(new ProcessBuilder("true"))).isEmpty();
    }
  }

  @Test
  void aSysctlThatLeavesTooFewRefusesTheStartToo() {
    SimulatedMac mac = new SimulatedMac();
    mac.sysctls.put("kern.maxfilesperproc", 16);
    assertThatIOException()
        .isThrownBy(() -> mac.platform().childStarter().start(new ProcessBuilder("true"), Map.of()))
        .withMessageEndingWith("7 of 16 are in use, set by kern.maxfilesperproc.");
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

  private static void assertNofileIsNamedBelow12(ProcessBuilder builder) throws IOException {
    Path input = Files.readSymbolicLink(Path.of("/proc/self/fd/0"));
    for (int free = 0; free < 12; free++) {
      IOException failure;
      Optional<String> explanation;
      try (var _ = Descriptors.leaveFree(free)) {
        failure = failureOf(builder).orElseThrow();
        explanation = ResourceLimits.explain(failure);
      }
      assertThat(failure.getMessage())
          .startsWith("Cannot run program")
          .containsOnlyOnce((200 - free) + " of 200 are in use, set by RLIMIT_NOFILE")
          .endsWith(explanation.orElseThrow())
          .doesNotContain("launcher", "install", "may be running")
          .hasLineCount(1)
          .hasSizeLessThan(300);
    }
    assertThat(Files.readSymbolicLink(Path.of("/proc/self/fd/0"))).isEqualTo(input);
    try (var _ = Descriptors.leaveFree(12)) {
      assertThat(failureOf(builder)).isEmpty();
    }
    assertThat(ProcessHandle.current().children()).as("a zombie would be listed too").isEmpty();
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
}
