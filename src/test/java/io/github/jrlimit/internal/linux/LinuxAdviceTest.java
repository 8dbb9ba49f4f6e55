package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NICE;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RTTIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.Views;
import io.github.jrlimit.support.Pasted;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the advice says. {@link ToolWitnessTest} has the tools themselves read it. */
class LinuxAdviceTest extends OnSimulatedLinux {
  @Test
  void adviceIsInEachToolsOwnUnit() {
    kernel.give(NOFILE, "512:1024");
    assertThat(lines(NOFILE, OptionalLong.of(4096)))
        .isEqualTo("LimitNOFILE=4096|--ulimit nofile=4096|1000:1000 - nofile 4096|ulimit -n 4096");
    assertThat(lines(NOFILE, OptionalLong.of(600)))
        .isEqualTo(
            "LimitNOFILE=600:1024|--ulimit nofile=600:1024"
                + "|1000:1000 soft nofile 600|1000:1000 hard nofile 1024|ulimit -Sn 600");
    List.of(AS, CPU, MEMLOCK, NICE, RTTIME).forEach(resource -> kernel.give(resource, "0:0"));
    assertThat(lines(MEMLOCK, OptionalLong.empty()))
        .isEqualTo(
            "LimitMEMLOCK=infinity|--ulimit memlock=-1|1000:1000 - memlock unlimited|ulimit -l unlimited");
    assertThat(lines(AS, OptionalLong.of(2049)))
        .isEqualTo("LimitAS=2049|1000:1000 - as 3|ulimit -v 3");
    assertThat(lines(CPU, OptionalLong.of(61)))
        .isEqualTo("LimitCPU=61|--ulimit cpu=61|1000:1000 - cpu 2|ulimit -t 61");
    assertThat(lines(NICE, OptionalLong.of(25)))
        .isEqualTo("LimitNICE=25|--ulimit nice=25|1000:1000 - nice -5|ulimit -e 25");
    assertThat(lines(RTTIME, OptionalLong.of(9)))
        .isEqualTo("LimitRTTIME=9|--ulimit rttime=9|ulimit -R 9");
  }

  @Test
  void adviceRaisesHardWhereRoundingUpWouldPassIt() {
    kernel.give(MEMLOCK, "0:3000");
    assertThat(Pasted.all(advice(MEMLOCK, 2048))).endsWith("ulimit -Sl 2");
    assertThat(Pasted.all(advice(MEMLOCK, 2049))).endsWith("ulimit -l 3");
    assertThat(limits.check(MEMLOCK, 2048).orElseThrow().advice())
        .contains("must be at least 2048 (2 KiB), but this process can have only 0.")
        .contains("a soft limit of 0 and a hard limit of 3000 B.");
  }

  @Test
  void adviceOffersNoCpuLimitThatWouldWrap() {
    kernel.give(CPU, "5:unlimited");
    assertThat(Pasted.all(advice(CPU, 18_446_744_073L)))
        .startsWith("LimitCPU=18446744073:infinity");
    assertThat(Pasted.all(advice(CPU, 18_446_744_074L))).startsWith("LimitCPU=infinity");
  }

  private String lines(Resource resource, OptionalLong minimum) {
    return String.join("|", Pasted.all(limits.check(resource, minimum).orElseThrow().advice()));
  }

  @Test
  void unlimitedFilesAreThoseOfTheCeiling() {
    assertThat(adviceForUnlimited(NOFILE)).contains("more than 1048576 is impossible");
    assertThat(lines(NOFILE, OptionalLong.empty()))
        .startsWith("LimitNOFILE=1048576|")
        .doesNotContain("sysctl", "unlimited");
  }

  @Test
  void niceStopsAtForty() {
    kernel.give(NICE, "0:0");
    assertThat(Pasted.all(adviceForUnlimited(NICE))).startsWith("LimitNICE=40");
    kernel.give(NICE, "0:unlimited");
    assertThat(Pasted.all(advice(NICE, 25))).startsWith("LimitNICE=25:40");
  }

  @Test
  void aHardLimitAboveNrOpenIsBroughtDownToIt() {
    kernel.give(NOFILE, "1024:16000");
    kernel.nrOpen(8000);
    assertThat(Pasted.all(advice(NOFILE, 4096)))
        .startsWith("LimitNOFILE=4096:8000")
        .endsWith("ulimit -n 8000", "ulimit -Sn 4096");
  }

  @Test
  void everyObstacleIsGivenAtOnce() {
    kernel.nrOpen(8000);
    kernel.give(NOFILE, "1024:4096");
    kernel.file("sys/fs/file-max", "5000\n");
    String advice = advice(NOFILE, 10_000);
    assertThat(advice)
        .contains("hard limit is in the way", "CAP_SYS_RESOURCE", "the node's runtime")
        .containsOnlyOnce("fs.nr_open (8000)")
        .contains("fs.file-max (5000)");
    assertThat(Pasted.under("on the host", advice))
        .containsExactly("sysctl -w fs.file-max=15000", "sysctl -w fs.nr_open=10048");
    assertThat(Pasted.under("/etc/sysctl.d/", advice))
        .containsExactly("fs.file-max = 15000", "fs.nr_open = 10048");
  }

  @Test
  void whatTheKernelWouldRefuseIsImpossible() {
    assertThat(Pasted.all(advice(NOFILE, 2_147_483_584L)))
        .contains("sysctl -w fs.nr_open=2147483584");
    assertThat(advice(NOFILE, 2_147_483_585L))
        .contains("impossible, as fs.nr_open stops at 2147483584")
        .doesNotContain("    ", "steps");
    kernel.file("sys/kernel/pid_max", "32768\n");
    assertThat(Pasted.all(advice(NPROC, 4_194_000))).contains("sysctl -w kernel.pid_max=4194304");
    assertThat(advice(NPROC, 4_194_305)).contains("impossible").doesNotContain("    ");
  }

  @Test
  void ofTwoValuesForOneCapTheHigherIsAdvised() {
    kernel.file("sys/kernel/threads-max", "100\n");
    List<Shortfall> both =
        Stream.of(300, 200).map(n -> limits.check(NPROC, n).orElseThrow()).toList();
    assertThat(Pasted.under("on the host", Shortfall.combinedAdvice(both)))
        .containsExactly("sysctl -w kernel.threads-max=400");
    assertThat(Shortfall.combinedAdvice(both.reversed())).contains("threads-max=400");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          /system.slice/shop.service                      | systemctl edit shop.service
          /system.slice/shop.service/workers              | systemctl edit shop.service
          /system.slice/a\\x2db.service                   | systemctl edit 'a\\x2db.service'
          /user.slice/user@7.service/app.slice/a.service  | systemctl --user edit a.service
          /user.slice/user@7.service/app.slice/term.scope | limits.conf
          /user.slice/user-7.slice/session-2.scope        | limits.conf
          /kubepods.slice/pod1.slice/cri-1.scope          | Kubernetes
          /system.slice/docker-ID.scope                   | Docker
          /system.slice/docker.service                    | systemctl edit docker.service
          /                                               | systemd, under
          """)
  void itLeadsWithWhereTheProcessRuns(String cgroup, String heading) {
    enter(cgroup.replace("ID", "0f".repeat(32)));
    assertThat(Pasted.headings(advice(NOFILE, 2000)).getFirst()).contains(heading);
  }

  @Test
  void aContainerIsToldByItsFilesOrEnvironment() {
    enter("/");
    kernel.file("self/root/.dockerenv", "");
    assertThat(Pasted.headings(advice(NOFILE, 2000)).getFirst()).contains("Docker");
    kernel.file("self/environ", "KUBERNETES_SERVICE_HOST=x\0");
    assertThat(Pasted.headings(advice(NOFILE, 2000)).getFirst()).contains("Kubernetes");
    assertThat(Pasted.under("Kubernetes", advice(NOFILE, 2000)))
        .containsExactly("LimitNOFILE=2000:524288");
    kernel.file("4242/root/run/.containerenv", "");
    assertThat(
            Pasted.headings(Views.other(kernel).check(NOFILE, 2000).orElseThrow().advice())
                .getFirst())
        .contains("Podman");
  }

  @Test
  void aCapIsRaisedInTheUnitThatHasIt() {
    enter("/user.slice/user@7.service/app.slice/a.service");
    kernel.file("c g/v2/user.slice/pids.max", "300\n");
    kernel.file("c g/v2/user.slice/user@7.service/app.slice/pids.max", "300\n");
    kernel.file("c g/v2/user.slice/user@7.service/app.slice/a.service/memory.max", "4096\n");
    String advice =
        Shortfall.combinedAdvice(
            limits.ensure(LimitFormat.parseAll("nproc=4096, rss=1000000, nofile=600000")));
    assertThat(Pasted.under("--user edit a.service", advice))
        .containsExactly("LimitNOFILE=600000", "MemoryMax=1048576");
    assertThat(Pasted.under("edit user@7.service", advice)).containsExactly("LimitNOFILE=600000");
    assertThat(Pasted.under("each cgroup", advice))
        .containsExactly(
            "systemctl set-property user.slice TasksMax=4096",
            "systemctl --user set-property app.slice TasksMax=4096");
    assertThat(Pasted.under("Docker", advice))
        .contains("--pids-limit 4096", "--memory 1048576")
        .doesNotHaveDuplicates();
    assertThat(advice).contains("podPidsLimit: 4096  # in the kubelet", "memory: 1048576  # under");
  }

  @ParameterizedTest
  @CsvSource({"app-1, app-1", "'a b', 1000:1000", "*, 1000:1000", "@staff, 1000:1000"})
  void limitsConfNamesThatUserAlone(String name, String domain) {
    kernel.file(
        "self/root/etc/passwd", "x:x:10000:1000::/:/bin/sh\n" + name + ":x:1000:1::/:/bin/sh\n");
    assertThat(Pasted.under("limits.conf", advice(NOFILE, 600_000)))
        .containsExactly(domain + " - nofile 600000");
  }

  @Test
  void aCgroupThatIsNoUnitIsWrittenTo() {
    enter("/it's");
    kernel.file("c g/v2/it's/pids.max", "300\n");
    assertThat(Pasted.under("each cgroup", advice(NPROC, 400)))
        .containsExactly("echo 400 > '" + proc + "/c g/v2/it'\\''s/pids.max'");
  }
}
