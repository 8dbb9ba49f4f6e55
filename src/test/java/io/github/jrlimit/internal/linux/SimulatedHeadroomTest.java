package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.RTPRIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Views;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

/** Headroom on Linux, in states that one machine cannot all be in. */
class SimulatedHeadroomTest extends OnSimulatedLinux {
  private static final int EACCES = 13;
  private static final int ENFILE = 23;
  private static final int EMFILE = 24;

  @Test
  void theSystemsTasksCountAgainstItsTotals() {
    kernel.file("loadavg", "0.20 0.18 0.12 1/512 11206\n");
    kernel.file("sys/kernel/threads-max", "60000\n");
    kernel.file("sys/kernel/pid_max", "4194304\n");
    assertThat(limits.headroom(NPROC))
        .hasValue(new Headroom(NPROC, 512, 60_000, "kernel.threads-max"));
    kernel.file("sys/kernel/pid_max", "32768\n");
    assertThat(limits.headroom(NPROC)).hasValue(new Headroom(NPROC, 512, 32_768, "kernel.pid_max"));
  }

  @Test
  void vacantLowPidsAreNotCountedAsLeft() {
    kernel.file("loadavg", "0.20 0.18 0.12 1/512 11206\n");
    kernel.file("sys/kernel/pid_max", "1000\n");
    kernel.file("299/status", "");
    // Of the pids from 300 to 999, all the tasks but 1 and 299 hold one.
    assertThat(limits.headroom(NPROC).orElseThrow().remaining()).isEqualTo(700 - 510);
    kernel.file("sys/kernel/pid_max", "500\n");
    assertThat(limits.headroom(NPROC)).as("the tasks are of another pid namespace").isEmpty();
  }

  @Test
  void theUsersThreadsAreCountedOnlyIfTheirLimitCouldBeTheTightest() {
    enter("/a");
    kernel.file("c g/v2/a/pids.max", "100\n");
    kernel.file("c g/v2/a/pids.current", "40\n");
    kernel.file("loadavg", "0.20 0.18 0.12 1/512 11206\n");
    // More threads than the system has, so the answer shows whether this file was read.
    kernel.file("77/status", "Name:\tx\nUid:\t1000\t0\t0\t0\nThreads:\t9000\n");
    kernel.give(NPROC, "573:573");
    assertThat(limits.headroom(NPROC).orElseThrow().source()).endsWith("/a/pids.max");
    kernel.give(NPROC, "572:572");
    assertThat(limits.headroom(NPROC)).hasValue(new Headroom(NPROC, 9020, 572, "RLIMIT_NPROC"));
    kernel.status("self", 1000, 1 << 24);
    assertThat(limits.headroom(NPROC).orElseThrow().source()).as("exempt").endsWith("/a/pids.max");
  }

  @Test
  void aBoundWhoseUseCannotBeReadIsLeftOut() {
    enter("/a");
    kernel.file("c g/v2/a/pids.max", "50\n");
    kernel.file("sys/kernel/pid_max", "32768\n");
    assertThat(limits.headroom(NPROC)).isEmpty();
    assertThat(limits.report()).containsPattern("NPROC .* -  .*pids.max allows at most 50");
    assertThat(limits.headroom(AS)).as("nothing bounds it").isEmpty();
  }

  @Test
  void whatTheKernelCanDropIsNotInUse() {
    enter("/a");
    kernel.file("c g/v2/a/memory.max", "1000\n");
    kernel.file("c g/v2/a/memory.current", "900\n");
    kernel.file(
        "c g/v2/a/memory.stat",
        "file 700\nshmem 93\nactive_file 7\ninactive_file 600\nslab_reclaimable 50\nslab 60\n");
    assertThat(limits.headroom(RSS).orElseThrow().remaining()).isEqualTo(757);

    kernel.file("self/mountinfo", mount("/", "v1", "cgroup", ",memory"));
    kernel.file("self/cgroup", "4:memory:/\n");
    kernel.file("c g/v1/memory.limit_in_bytes", "1000\n");
    kernel.file("c g/v1/memory.usage_in_bytes", "900\n");
    kernel.file(
        "c g/v1/memory.stat",
        "inactive_file 5\nhierarchical_memory_limit 1000\ntotal_inactive_file 500\ntotal_active_file 9\n");
    assertThat(limits.headroom(RSS).orElseThrow().remaining()).isEqualTo(609);
    kernel.file("c g/v1/memory.kmem.usage_in_bytes", "40\n");
    assertThat(limits.headroom(RSS).orElseThrow().remaining()).isEqualTo(649);
    assertThat(limits.check(RSS, 2000).orElseThrow().advice())
        .contains("memory.limit_in_bytes")
        .doesNotContain("memory.stat");
  }

  @Test
  void aSystemThatSaysItHasNoTasksIsNotBelieved() {
    kernel.file("loadavg", "0.00 0.00 0.00 0/0 0\n");
    kernel.file("sys/kernel/pid_max", "65536\n");
    assertThat(limits.headroom(NPROC)).isEmpty();
    kernel.give(NPROC, "70000:70000");
    assertThat(limits.headroom(NPROC).orElseThrow().source()).isEqualTo("RLIMIT_NPROC");
  }

  @Test
  void theUsersLimitIsSaidToCountThreads() {
    kernel.give(NPROC, "200:200");
    assertThat(limits.headroom(NPROC).orElseThrow().toString()).contains("threads");
    assertThat(limits.report()).containsPattern("NPROC .* threads of the user");
  }

  @Test
  void allOpenFilesCountAgainstFileMax() {
    kernel.file("sys/fs/file-max", "5000\n");
    kernel.file("sys/fs/file-nr", "4800\t0\t5000\n");
    assertThat(limits.headroom(NOFILE)).hasValue(new Headroom(NOFILE, 4800, 5000, "fs.file-max"));
  }

  @Test
  void nrOpenAllowsAMultipleOf64() {
    kernel.nrOpen(1_100_000);
    kernel.give(NOFILE, "1100000:1100000");
    assertThat(limits.effective(NOFILE)).hasValue(1_099_968);
    assertThat(limits.check(NOFILE, 1_100_000)).isPresent();
    assertThat(limits.check(NOFILE, OptionalLong.empty())).as("it is at its ceiling").isEmpty();
  }

  @Test
  void aFailedOpenIsItselfTheAnswer() {
    kernel.openFailsWith = OptionalInt.of(EMFILE);
    assertThat(limits.headroom(NOFILE)).hasValue(new Headroom(NOFILE, 1024, 1024, "RLIMIT_NOFILE"));
    assertThat(Views.other(kernel).headroom(NOFILE)).as("not for another process").isEmpty();
    kernel.openFailsWith = OptionalInt.of(ENFILE);
    assertThat(limits.headroom(NOFILE).orElseThrow().source()).isEqualTo("fs.file-max");
    kernel.openFailsWith = OptionalInt.of(EACCES);
    assertThat(limits.headroom(NOFILE)).isEmpty();
  }

  @Test
  void theFullestComesFirstAndALimitOfZeroDoesNotHideOneThatWasHit() {
    kernel.file("self/status", "Name:\tjava\nVmSize:\t1 kB\nVmLck:\t0 kB\n");
    kernel.give(AS, "4096:4096");
    kernel.give(MEMLOCK, "0:0");
    assertThat(limits.headroom())
        .isUnmodifiable()
        .map(Headroom::resource)
        .containsExactly(MEMLOCK, AS);
    kernel.openFailsWith = OptionalInt.of(EMFILE);
    assertThat(limits.headroom()).map(Headroom::resource).containsExactly(NOFILE, MEMLOCK, AS);
  }

  @Test
  void aRealTimeBudgetMattersOnlyAtZeroAndWhileBudgetsAreOn() {
    kernel.file("self/mountinfo", mount("/", "v1", "cgroup", ",cpu,cpuacct"));
    kernel.file("self/cgroup", "4:cpu,cpuacct:/a\n");
    kernel.file("c g/v1/a/cpu.rt_runtime_us", "5\n");
    assertThat(limits.effective(RTPRIO)).isEmpty();
    kernel.file("c g/v1/a/cpu.rt_runtime_us", "0\n");
    assertThat(limits.effective(RTPRIO)).hasValue(0);
    kernel.file("sys/kernel/sched_rt_runtime_us", "-1\n");
    assertThat(limits.effective(RTPRIO)).isEmpty();
  }
}
