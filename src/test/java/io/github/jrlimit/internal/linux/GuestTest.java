package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jrlimit.Limit;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.ErrnoWords;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Pasted;
import io.github.jrlimit.support.Sysctls;
import io.github.jrlimit.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/**
 * Meets a real system-wide failure, sees the check name it, follows the advice, and succeeds. This
 * changes sysctls, so it runs only on the machine that {@code .ci/guest} boots.
 */
@Forked
@EnabledIfEnvironmentVariable(named = "JRLIMIT_DISPOSABLE_MACHINE", matches = "true")
class GuestTest {
  private final ResourceLimits limits = ResourceLimits.current();

  @Test
  void threadsMaxStopsThreadsUntilTheAdviceIsFollowed() throws Exception {
    assertThreadsNeed("kernel.threads-max");
  }

  @Test
  void pidMaxStopsThreadsUntilTheAdviceIsFollowed() throws Exception {
    assertThreadsNeed("kernel.pid_max");
  }

  private void assertThreadsNeed(String sysctl) throws Exception {
    try (var _ = Sysctls.change(sysctl, 700)) {
      assertThat(Threads.canStart(800)).isFalse();
      String advice = limits.check(NPROC, 900).orElseThrow().advice();
      assertThat(advice).contains("700 by " + sysctl);
      Pasted.run("at once", advice);
      assertThat(limits.check(NPROC, 900)).isEmpty();
      assertThat(Threads.canStart(800)).isTrue();
    }
  }

  @Test
  void fileMaxStopsAUsersFilesUntilTheAdviceIsFollowed() throws Exception {
    limits.set(NOFILE, Limit.of(20_000));
    try (var _ = Sysctls.change("fs.file-max", 5000)) {
      assertThat(limits.check(NOFILE, 10_000)).as("root escapes it").isEmpty();
      assertThat(refusalOf(10_000)).isEmpty();
      Libc.call("seteuid", Libc.NOBODY);
      assertThat(refusalOf(10_000)).contains(ErrnoWords.ENFILE.text());
      String advice = limits.check(NOFILE, 10_000).orElseThrow().advice();
      assertThat(advice).contains("5000 by fs.file-max");
      Libc.call("seteuid", 0);
      Files.write(Path.of("99.conf"), Pasted.under("/etc/sysctl.d/", advice));
      assertThat(Outcome.of("sysctl", "-p", "99.conf").status()).isZero();
      Libc.call("seteuid", Libc.NOBODY);
      assertThat(limits.check(NOFILE, 10_000)).isEmpty();
      assertThat(refusalOf(10_000)).isEmpty();
    }
  }

  @Test
  void nrOpenHoldsTheLimitDownUntilTheAdviceIsFollowed() throws Exception {
    limits.set(NOFILE, Limit.of(1024, 16_000));
    try (var _ = Sysctls.change("fs.nr_open", 8000)) {
      assertThat(limits.ensure(Map.of(NOFILE, Limit.of(4096)))).hasSize(1);
      String belowHard = limits.check(NOFILE, 4096).orElseThrow().advice();
      Pasted.run("at once", belowHard);
      assertThat(softAfter(belowHard)).isEqualTo(4096);
      String advice = limits.check(NOFILE, 20_000).orElseThrow().advice();
      Pasted.run("at once", advice);
      assertThat(softAfter(advice)).isEqualTo(20_000);
      assertThat(limits.ensure(Map.of(NOFILE, Limit.of(20_000)))).isEmpty();
      assertThat(refusalOf(19_000)).isEmpty();
    }
  }

  @Test
  void eachSysctlStopsWhereAdviceCallsMoreImpossible() throws Exception {
    assertThat(limits.check(NOFILE, 2_147_483_585L).orElseThrow().advice())
        .contains("fs.nr_open stops at 2147483584");
    // Advice gives only the lowest reason, and kernel.threads-max goes higher than this.
    assertThat(limits.check(NPROC, 4_194_305L).orElseThrow().advice())
        .contains("kernel.pid_max stops at 4194304");
    for (Sysctl sysctl :
        List.of(Sysctl.FS_NR_OPEN, Sysctl.KERNEL_PID_MAX, Sysctl.KERNEL_THREADS_MAX)) {
      try (var _ = Sysctls.change(sysctl.key(), sysctl.largest())) {
        assertThatIOException().isThrownBy(() -> Sysctls.write(sysctl.key(), sysctl.largest() + 1));
      }
    }
  }

  private static long softAfter(String advice) throws IOException {
    String script = String.join(" && ", Pasted.under("bash", advice)) + " && ulimit -Sn";
    return Long.parseLong(Outcome.of("bash", "-c", script).output().strip());
  }

  private static String refusalOf(int files) throws IOException {
    try (Descriptors open = Descriptors.open(files)) {
      return open.refusal();
    }
  }
}
