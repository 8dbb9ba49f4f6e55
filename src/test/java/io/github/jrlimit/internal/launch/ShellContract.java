package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.support.Outcome.printed;
import static io.github.jrlimit.support.Programs.sh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What holds, besides, where the launcher is a shell. */
abstract class ShellContract extends StartContract {
  @Test
  void aValueBetweenItsUnitsIsRefusedWithOneThatWorks() {
    assertThatIOException()
        .isThrownBy(() -> start(sh(":"), Map.of(FSIZE, Limit.of(1024, 2049))))
        .withMessageContainingAll("FSIZE", "2049", "such as 2048");
    assertThatIOException()
        .isThrownBy(() -> start(sh(":"), Map.of(Resource.RSS, Limit.of(5, 1 << 20))))
        .withMessageContaining("such as 1024");
  }

  @Test
  void aVariableIsNeverLostSilently() throws IOException {
    for (String name : List.of("app.mode", "1st", "BASH_FUNC_ulimit%%", "OPTIND", "SHELLOPTS")) {
      ProcessBuilder builder = env(Map.of(name, "() { echo hijacked; }"));
      try {
        assertThat(variables(run(builder))).isEqualTo(variables(Outcome.of(builder)));
      } catch (IOException refused) {
        assertThat(refused).hasMessageContaining("variable " + name + "; take that out");
      }
    }
  }

  @Test
  void limitsThatBindTheShellItselfAreSetLast() throws IOException {
    Map<Resource, Limit> limits = LimitFormat.parseAll("as=1G, cpu=9, nofile=64");
    assertThat(String.join(" ", plan(sh(":"), limits).words()))
        .containsPattern("ulimit -n 64.*ulimit -v")
        .containsPattern("ulimit -t 9.*ulimit -v");
  }

  @Test
  @Forked(unshare = "-m")
  void aCarriedVariableArrivesWithNoDevNull() throws IOException {
    assertThat(Outcome.of(sh("mount -r -t tmpfs none /dev"))).isEqualTo(printed(""));
    assertThat(variables(run(env(Map.of("LC_ALL", "C"))))).containsExactly("LC_ALL=C");
  }

  @Test
  void whatItWouldGarbleOrWarnOfIsRefused() throws IOException {
    assertThat(variables(run(env(Map.of("SHLVL", "99"))))).isEmpty();
    for (Map<String, String> one : List.of(Map.of("SHLVL", "5000"), Map.of("OLDPWD", "/\uFFFD"))) {
      assertThatIOException()
          .isThrownBy(() -> run(env(one)))
          .withMessageContaining("take that out");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aShellThatRunsOutOfMemoryIsNotTakenForTheProgram() throws IOException {
    assertThat(Outcome.of(start(sh(":"), Map.of(AS, Limit.of(1 << 30))))).isEqualTo(printed(""));
    ProcessBuilder builder = new ProcessBuilder("true");
    builder.command().addAll(Collections.nCopies(100_000, "x"));
    assertThatIOException()
        .isThrownBy(() -> start(builder, Map.of(AS, Limit.of(2 << 20))))
        .withMessageContainingAll("no launcher can", "AS=");
  }
}
