package io.github.jrlimit.internal.advice;

import static io.github.jrlimit.Resource.MEMLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;

class ShellAdviceTest {
  private final ShellAdvice bash = ShellAdvice.BASH;

  private Step step(Resource resource, long soft, OptionalLong oldHard) {
    return bash.steps("So", List.of(new LimitRaise(resource, OptionalLong.of(soft), oldHard)))
        .getFirst();
  }

  @Test
  void rootAndTheHardLimitComeInOnlyWhereRoundingUpPassesThat() {
    Step within = step(MEMLOCK, 2048, OptionalLong.of(3000));
    assertThat(within.lines()).containsExactly("ulimit -Sl 2");
    assertThat(within.heading()).doesNotContain("root");
    Step beyond = step(MEMLOCK, 2049, OptionalLong.of(3000));
    assertThat(beyond.lines()).containsExactly("ulimit -l 3");
    assertThat(beyond.heading()).contains("as root");
  }

  @Test
  @EnabledOnOs(LINUX)
  @Forked(unprivileged = true)
  void bashSetsEachLimitAndKeepsItsHardValue() throws IOException {
    int tried = 0;
    for (Map.Entry<Resource, Limit> limit : ResourceLimits.current().getAll().entrySet()) {
      Resource resource = limit.getKey();
      OptionalLong hard = limit.getValue().hard();
      boolean inKib = resource.unit() == Resource.Unit.BYTES && resource != Resource.MSGQUEUE;
      long unit = inKib ? 1024 : 1;
      long enough = hard.orElse(unit << 30) / unit * unit;
      if (enough > unit) {
        // Not a whole KiB, so the advice must round up.
        String line = step(resource, enough - unit + 1, hard).lines().getFirst();
        String shown = Outcome.of("/bin/bash", "-c", line + " && cat /proc/self/limits").output();
        assertThat(Witness.in(shown, resource))
            .as(line)
            .isEqualTo(enough + ":" + Witness.own(resource).split(":", 2)[1]);
        tried++;
      }
    }
    assertThat(tried).isGreaterThan(8);
  }
}
