package io.github.jrlimit;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.support.Refusals.assertDenied;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Sleeper;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What takes the privilege to raise hard limits. {@code .ci/guest} runs these where it is had. */
@Forked
class PrivilegedTest {
  private final ResourceLimits limits = ResourceLimits.current();

  @BeforeEach
  void needsPrivilege() throws IOException {
    assumeTrue(Witness.mayRaiseHardLimits(), "needs root with CAP_SYS_RESOURCE");
  }

  @Test
  void aHardLimitCanBeRaised() {
    limits.set(NOFILE, Limit.of(100));
    limits.set(NOFILE, Limit.of(150, 200));
    assertThat(Witness.own(NOFILE)).isEqualTo("150:200");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void filesGoUpToNrOpenAndNoFurther() throws IOException {
    long cap = Witness.nrOpen();
    limits.set(NOFILE, Limit.of(100, cap));
    assertDenied(() -> limits.set(NOFILE, Limit.of(100, cap + 1)))
        .hasMessageContaining("fs.nr_open (" + cap + ")");
    assertThat(Witness.own(NOFILE)).isEqualTo("100:" + cap);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anotherProcessCanBeGivenMore() throws IOException {
    try (Sleeper other = Sleeper.after("ulimit -n 50")) {
      ResourceLimits.of(other.handle()).set(NOFILE, Limit.of(60, 70));
      assertThat(Witness.of(other.handle(), NOFILE)).isEqualTo("60:70");
    }
  }

  @Test
  void ensureRaisesTheHardLimitToo() {
    limits.set(NOFILE, Limit.of(100));
    assertThat(limits.ensure(Map.of(NOFILE, Limit.of(300, 900)))).isEmpty();
    assertThat(Witness.own(NOFILE)).isEqualTo("300:300");
  }

  @Test
  void aChildCanStartWithMoreThanItsParent() throws IOException {
    limits.set(NOFILE, Limit.of(100));
    Process child = LimitedProcess.start(Programs.sh("ulimit -Hn"), Map.of(NOFILE, Limit.of(200)));
    assertThat(Outcome.of(child)).isEqualTo(Outcome.printed("200\n"));
  }

  @Test
  void theAdviceForAHardLimitWorksWhenItIsRun() throws IOException {
    limits.set(NOFILE, Limit.of(100));
    LimitRaise remedy = new LimitRaise(NOFILE, OptionalLong.of(4096), OptionalLong.of(100));
    Step step = ShellAdvice.BASH.steps("So", List.of(remedy)).getFirst();
    String line = step.lines().getFirst();
    assertThat(Outcome.of(Programs.SHELL, "-c", line + " && ulimit -Sn"))
        .isEqualTo(Outcome.printed("4096\n"));
  }
}
