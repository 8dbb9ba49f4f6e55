package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NICE;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.RTPRIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Resource;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Caps and exemptions, in states that one machine cannot all be in. */
class LinuxBoundsTest extends OnSimulatedLinux {
  @Test
  void theLowestCgroupOnTheWayUpBinds() {
    enter("/a/b");
    kernel.file("c g/v2/a/b/pids.max", "max\n");
    kernel.file("c g/v2/a/pids.max", "300\n");
    kernel.file("c g/v2/pids.max", "500\n");
    kernel.file("c g/v2/other/pids.max", "1\n");
    kernel.file("c g/v2/a/b/memory.max", "1073741824\n");
    assertThat(limits.effective(NPROC)).hasValue(300);
    assertThat(limits.effective(RSS)).hasValue(1 << 30);
    assertThat(limits.effective(AS)).isEmpty();
    assertThat(limits.check(NPROC, 300)).isEmpty();
    assertThat(limits.check(NPROC, OptionalLong.empty())).as("the limit itself is none").isEmpty();
    assertThat(advice(NPROC, 501))
        .containsPattern("300 by .*v2/a/pids.max")
        .containsPattern("500 by .*v2/pids.max");
    assertThat(limits.report())
        .contains("v2/a/pids.max allows at most 300", "memory.max allows at most 1 GiB");
  }

  @Test
  void eachControllerIsFoundInItsOwnVersion() {
    kernel.file(
        "self/mountinfo",
        mount("/", "cpu", "cgroup", ",cpu")
            + mount("/", "v1", "cgroup", ",blkio,memory")
            + mount("/", "v2", "cgroup2", ""));
    kernel.file("self/cgroup", "5:cpu:/x\n4:blkio,memory:/m:n\n0::/p\n");
    kernel.file("c g/v1/memory.limit_in_bytes", "9223372036854771712\n");
    kernel.file("c g/cpu/memory.limit_in_bytes", "1\n");
    kernel.file("c g/v2/p/pids.max", "7\n");
    assertThat(limits.effective(RSS)).as("the kernel's word for none").isEmpty();
    kernel.file("c g/v1/m:n/memory.limit_in_bytes", "4096\n");
    assertThat(limits.effective(RSS)).hasValue(4096);
    assertThat(limits.effective(NPROC)).hasValue(7);
  }

  @ParameterizedTest
  @CsvSource({
    "/docker/abc, /docker/abc, 9",
    "/docker/abc, /docker/abc/in, 5",
    "/docker/abc, /docker/abcin, 0",
    "/, /../in, 0",
    "/.., /, 0",
    "/.., /../in, 5",
    "/a\\134x2db, /a\\x2db/in, 5"
  })
  void aMountShowsOnlyWhatIsBelowItsRoot(String root, String path, long cap) {
    kernel.file("self/mountinfo", mount(root, "v2", "cgroup2", ""));
    kernel.file("self/cgroup", "0::" + path + "\n");
    kernel.file("c g/v2/pids.max", "9\n");
    kernel.file("c g/v2/in/pids.max", "5\n");
    assertThat(limits.effective(NPROC).orElse(0)).isEqualTo(cap);
  }

  @Test
  void aMountThatIsCoveredIsNotRead() {
    kernel.file(
        "self/mountinfo", mount("/", "v2", "cgroup2", "") + mount("/b", "v2", "cgroup2", ""));
    kernel.file("self/cgroup", "0::/a\n");
    kernel.file("c g/v2/pids.max", "9\n");
    assertThat(limits.effective(NPROC)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "NPROC, 0, 0, root",
    "NPROC, 1000, 21, CAP_SYS_ADMIN",
    "NPROC, 1000, 24, CAP_SYS_RESOURCE",
    "MEMLOCK, 1000, 14, CAP_IPC_LOCK",
    "NICE, 1000, 23, CAP_SYS_NICE",
    "RTPRIO, 1000, 23, CAP_SYS_NICE"
  })
  void privilegeExemptsInTheInitialNamespaceOnly(Resource resource, int user, int bit, String why)
      throws IOException {
    kernel.give(resource, "5:5");
    kernel.give(Simulation.OTHER, resource, "5:5");
    kernel.status("self", 1000, ~(resource == NPROC ? 1L << 21 | 1L << 24 : 1L << bit));
    assertThat(limits.effective(resource)).hasValue(5);
    kernel.status("self", user, 1L << bit);
    assertThat(limits.effective(resource)).isEmpty();
    assertThat(limits.report()).containsPattern(resource + " .*does not apply: " + why);
    assertThat(Views.other(kernel).effective(resource)).as("another process").hasValue(5);
    Path namespace = Files.createDirectories(proc.resolve("self/ns")).resolve("user");
    Files.createSymbolicLink(namespace, Path.of("user:[4026532000]"));
    assertThat(limits.effective(resource)).as("one that maps every user").hasValue(5);
    Files.delete(namespace);
    kernel.file("self/uid_map", "         0     100000      65536\n");
    assertThat(limits.effective(resource)).hasValue(5);
    Files.delete(proc.resolve("self/uid_map"));
    assertThat(limits.effective(resource)).as("a kernel with one namespace").isEmpty();
  }

  @Test
  void rootWithoutTheCapabilityIsBound() {
    kernel.status("self", 0, 0);
    kernel.give(MEMLOCK, "5:5");
    kernel.file("sys/fs/file-max", "500\n");
    assertThat(limits.effective(MEMLOCK)).hasValue(5);
    assertThat(limits.effective(NOFILE)).hasValue(500);
    kernel.status("self", 0, 1 << 21);
    assertThat(limits.effective(NOFILE)).hasValue(1024);
  }

  @Test
  void aLimitThatAllowsEveryPriorityDoesNotBind() {
    kernel.give(NICE, "39:40");
    kernel.give(RTPRIO, "98:99");
    assertThat(List.of(limits.effective(NICE), limits.effective(RTPRIO)))
        .containsExactly(OptionalLong.of(39), OptionalLong.of(98));
    kernel.give(NICE, "40:40");
    kernel.give(RTPRIO, "99:99");
    assertThat(List.of(limits.effective(NICE), limits.effective(RTPRIO)))
        .containsOnly(OptionalLong.empty());
  }

  @Test
  void aCapThatCannotBeReadIsLeftOut() {
    kernel.file("sys/fs/file-max", "18446744073709551615\n");
    kernel.file("sys/fs/nr_open", "");
    kernel.file("self/cgroup", "nonsense\n");
    assertThat(limits.effective(NOFILE)).hasValue(1024);
    assertThat(limits.effective(NPROC)).isEmpty();
    assertThat(limits.report()).contains("NOFILE").doesNotContain(" allows", "does not apply");
  }

  @Test
  void nrOpenBindsALimitThatWasSetBeforeItFell() {
    kernel.nrOpen(512);
    assertThat(limits.effective(NOFILE)).hasValue(512);
  }
}
