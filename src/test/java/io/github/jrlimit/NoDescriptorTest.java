package io.github.jrlimit;

import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Refusals;
import io.github.jrlimit.support.Sleeper;
import io.github.jrlimit.support.Witness;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The library is most wanted when every descriptor is taken. */
class NoDescriptorTest {
  private static final String LOW = "ulimit -n 200 && ulimit -Sn 100";
  private static final String NO_RAISE = "-XX:-MaxFDLimit";

  @Test
  @Forked(after = LOW, options = NO_RAISE)
  void everythingWorksFromTheVeryFirstCall() throws IOException {
    try (Descriptors all = Descriptors.exhaust()) {
      // Asking the C library for its words would set up the JDK's linker before the first call.
      assertThat(all.refusal()).isNotEmpty();
      ResourceLimits limits = ResourceLimits.current();
      assertThat(limits.get(NOFILE)).hasToString("100:200");
      assertThat(limits.set(NOFILE, Limit.of(100, 150))).hasToString("100:150");
      limits.override(NOFILE, 0).close();
      Refusals.assertInvalid(() -> limits.setSoft(NOFILE, 151));
      assertThat(limits.check(NOFILE, 151).orElseThrow().advice()).contains("hard limit");
      assertThat(limits.effective(NOFILE)).hasValue(100);
      assertThat(limits.ensure(Map.of(NOFILE, Limit.of(100)))).isEmpty();
      assertThat(limits.report()).containsPattern("NOFILE +100 +150");
      assertThat(ResourceUsage.self().maxResidentBytes()).isPositive();
      assertThat(Descriptors.open(1).files()).isEmpty();
      limits.raiseSoft(NOFILE);
    }
    assertThat(Witness.own(NOFILE)).isEqualTo("150:150");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Forked(after = LOW, options = NO_RAISE)
  void aRefusalIsExplainedAndDescriptorsAreCounted() throws IOException {
    try (Descriptors all = Descriptors.exhaust()) {
      assertThat(all.refusal()).isNotEmpty();
      ResourceLimits limits = ResourceLimits.current();
      Refusals.assertDenied(() -> limits.set(NOFILE, Limit.UNLIMITED))
          .hasMessageContainingAll("100:200", "fs.nr_open");
      assertThat(limits.usage(Resource.AS)).as("unknown, not 0").isEmpty();
      assumeTrue(new File("/proc/self/fd").length() > 0, "needs Linux 6.2");
      assertThat(limits.usage(NOFILE)).hasValue(100);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Forked(after = LOW, options = NO_RAISE)
  void aLivingProcessIsNotReportedEnded() throws IOException {
    try (Sleeper other = Sleeper.start();
        Descriptors all = Descriptors.exhaust()) {
      assertThat(all.refusal()).isNotEmpty();
      Refusals.assertRefused(() -> ResourceLimits.of(other.handle()).get(NOFILE), Reason.OTHER, 24)
          .hasMessageContainingAll("EMFILE", "free descriptor");
      assertThat(ResourceLimits.of(other.handle()).effective(NOFILE)).hasValue(100);
    }
  }
}
