package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Limit;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Sysctls;
import java.io.File;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Headroom under real sysctls. It changes them, so it runs only on the machine of .ci/guest. */
@Forked
@EnabledIfEnvironmentVariable(named = "JRLIMIT_DISPOSABLE_MACHINE", matches = "true")
class GuestHeadroomTest {
  /** The kernel starts and ends workers of its own meanwhile. */
  private static final int KERNEL_WORKERS = 4;

  /** Each processor may be a batch of 32 files ahead of the count that open compares. */
  private static final long FILE_BATCHES = 32L * Runtime.getRuntime().availableProcessors();

  private final ResourceLimits limits = ResourceLimits.current();

  @Test
  void threadsRunOutAtThreadsMax() throws Exception {
    try (var _ = Sysctls.change("kernel.threads-max", 400)) {
      Forecasts.assertThreadsRunOutAt("kernel.threads-max", KERNEL_WORKERS);
    }
  }

  @Test
  void threadsRunOutAtPidMax() throws Exception {
    // The low pids are handed out once, so let the count pass them, as it soon does on any machine.
    Sysctls.write("kernel.ns_last_pid", 400);
    try (var _ = Sysctls.change("kernel.pid_max", 700)) {
      // Tasks from before the change may hold higher pids, and so take none of those that are left.
      Forecasts.assertThreadsRunOutAt("kernel.pid_max", KERNEL_WORKERS + tasksFrom(700));
    }
  }

  private static long tasksFrom(int pid) {
    return ProcessHandle.allProcesses()
        .flatMap(process -> Stream.ofNullable(new File("/proc/" + process.pid() + "/task").list()))
        .flatMap(Arrays::stream)
        .filter(task -> Integer.parseInt(task) >= pid)
        .count();
  }

  @Test
  void filesRunOutAtFileMax() throws Exception {
    limits.set(NOFILE, Limit.of(20_000));
    try (var _ = Sysctls.change("fs.file-max", 5000)) {
      Libc.call("seteuid", Libc.NOBODY);
      Forecasts.assertFilesRunOutAt("fs.file-max", FILE_BATCHES);
    }
  }

  @Test
  void nrOpenIsRoundedDown() throws Exception {
    limits.set(NOFILE, Limit.of(3000));
    try (var _ = Sysctls.change("fs.nr_open", 3000)) {
      assertThat(limits.effective(NOFILE)).hasValue(2944);
      Forecasts.assertFilesRunOutAt("fs.nr_open", 0);
    }
  }
}
