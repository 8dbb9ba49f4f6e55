package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Pasted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the steps for systemd say. {@link ToolWitnessTest} has systemd itself read them. */
class SystemdAdviceTest extends OnAnyPlace {
  private static final String FILES = "LimitNOFILE=1000";
  private static final String MEMORY = "LimitMEMLOCK=1048576";

  @Test
  void aServiceGetsOneEditAndOneRestart() {
    assertThat(Pasted.all(recorded("service-user").advice()))
        .containsExactly(
            "[Service]",
            MEMORY,
            FILES,
            "LimitNPROC=120",
            "TasksMax=120",
            "systemctl daemon-reload",
            "systemctl restart service-user.service");
  }

  @ParameterizedTest
  @CsvSource({
    "service-root,         TasksMax=120",
    "service-hardened,     TasksMax=120",
    "service-dynamic-user, LimitNPROC=120",
    "service-busy-user,    LimitNPROC=198",
    "service-pam-name,     LimitMEMLOCK=1048576",
    "service-in-container, TasksMax=120"
  })
  void theUnitIsFoundByName(String place, String line) {
    String advice = recorded(place).advice();
    assertThat(Pasted.under("/etc/systemd/system/" + place + ".service.d/zz-limits.conf", advice))
        .contains(line);
    assertThat(Pasted.all(advice)).endsWith("systemctl restart " + place + ".service");
  }

  @Test
  void aTransientServiceGetsOptions() {
    assertThat(Pasted.all(recorded("service-transient").advice()))
        .containsExactly("-p " + MEMORY, "-p " + FILES, "-p TasksMax=120");
  }

  @ParameterizedTest
  @CsvSource({
    "service-in-slice,    as root.,             shared.slice",
    "docker-parent-slice, as root on the host., parent.slice"
  })
  void aSliceIsRaisedForItsOtherTasksToo(String place, String asWhom, String slice) {
    assertThat(Pasted.under(asWhom, recorded(place).advice()))
        .containsExactly("systemctl set-property " + slice + " TasksMax=198");
  }

  @Test
  void aUserServiceLeavesAManagerAloneThatHasEnough() {
    String advice = recorded("user-service").advice();
    assertThat(advice)
        .contains("~/.config/systemd/user/user-service.service.d/zz-limits.conf, as user-service.");
    assertThat(Pasted.all(advice))
        .containsExactly(
            "[Service]",
            MEMORY,
            FILES,
            "TasksMax=120",
            "systemctl --user daemon-reload",
            "systemctl --user restart user-service.service");
  }

  @ParameterizedTest
  @ValueSource(strings = {"user-service-manager", "user-service-pam"})
  void aManagerThatHasTooLittleIsRaisedAndRestarted(String place) {
    String advice = recorded(place).advice();
    assertThat(Pasted.under("~/.config", advice)).contains(MEMORY, FILES);
    assertThat(Pasted.under("/system/user@", advice)).contains(MEMORY, FILES);
    assertThat(String.join("\n", Pasted.under("Then restart", advice)))
        .matches(
            "systemctl daemon-reload\nsystemctl restart user@\\d+\\.service\n"
                + "systemctl --user daemon-reload\nsystemctl --user restart "
                + place
                + "\\.service");
    assertThat(advice).doesNotContain("Leave out");
  }

  @Test
  void aManagerThatCannotBeSeenIsChangedOnlyIfNeedBe() {
    enter("/user.slice/user@1000.service/app.slice/a.service");
    assertThat(advice(NOFILE, 2000))
        .as("a soft limit needs no manager")
        .contains("LimitNOFILE=2000")
        .doesNotContain("user@");
    assertThat(advice(NOFILE, 600_000))
        .contains("Leave out the steps for it if", "user@1000.service.d");
  }

  @Test
  void eachCgroupIsRaisedByTheSystemdThatHasIt() {
    String apps = "/user.slice/user@1000.service/app.slice";
    enter(apps + "/a.service");
    limitTasks("/user.slice", 300);
    limitTasks(apps, 300);
    limitMemory(apps + "/a.service", 4096);
    String advice = advice("nproc=4096, rss=1000000");
    assertThat(Pasted.under("/user/a.service.d", advice))
        .containsExactly("[Service]", "MemoryMax=1048576");
    assertThat(Pasted.under("at once", advice))
        .containsExactly(
            "systemctl set-property user.slice TasksMax=4096",
            "systemctl --user set-property app.slice TasksMax=4096");
  }

  @Test
  void aScopeThatEndsWithTheProgramIsGivenOptions() {
    enter("/system.slice/run-r1f.scope");
    limitTasks("/system.slice/run-r1f.scope", 300);
    assertThat(Pasted.under("systemd-run --scope", advice(NPROC, 400)))
        .containsExactly("-p TasksMax=400");
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "a\\x2db.service, 'a\\x2db.service'",
        "_cpu.service, cpu.service",
        "-a.service, -- -a.service"
      })
  void aUnitsNameStaysOneWord(String cgroup, String word) {
    enter("/system.slice/" + cgroup);
    assertThat(Pasted.all(advice(NOFILE, 2000))).endsWith("systemctl restart " + word);
  }

  @ParameterizedTest
  @CsvSource({
    "NOFILE,  512:1024,    nofile=600,        LimitNOFILE=600:1024",
    "NOFILE,  512:1024,    nofile=4096,       LimitNOFILE=4096",
    "NOFILE,  512:1024,    nofile=unlimited,  LimitNOFILE=1048576",
    "MEMLOCK, 0:0,         memlock=unlimited, LimitMEMLOCK=infinity",
    "AS,      0:unlimited, as=2049,           LimitAS=2049:infinity",
    "NICE,    0:0,         nice=unlimited,    LimitNICE=40",
    "NICE,    0:unlimited, nice=25,           LimitNICE=25:40"
  })
  void aLimitIsInSystemdsWordsAndKeepsItsHardValue(
      Resource resource, String has, String need, String line) {
    enter("/system.slice/a.service");
    kernel.give(resource, has);
    assertThat(Pasted.under(".service.d", advice(need))).containsExactly("[Service]", line);
  }

  @Test
  void aNamedScopeGetsBothOptionsAndACommand() {
    enter("/system.slice/job.scope");
    limitTasks("/system.slice/job.scope", 300);
    assertThat(Pasted.under("If ", advice(NPROC, 400)))
        .containsExactly("-p TasksMax=400", "systemctl set-property job.scope TasksMax=400");
  }

  @ParameterizedTest
  @CsvSource({
    "etc/systemd/system/a@1.service.d/ulimit.conf,      zz-limits.conf",
    "etc/systemd/system/a@1.service.d/zz-limits.conf,   zz-limits.conf",
    "etc/systemd/system/a@1.service.d/zzz.conf,         zzz_limits.conf",
    "usr/lib/systemd/system/a@.service.d/zz-more.conf,  zz-more_limits.conf",
    "run/systemd/system/service.d/zzz.conf,             zzz_limits.conf",
    "etc/systemd/system/other.service.d/zzz.conf,       zz-limits.conf"
  })
  void theDropInIsOneThatIsReadLast(String inTheWay, String name) {
    enter("/system.slice/a@1.service");
    kernel.file("self/root/" + inTheWay, "");
    assertThat(advice(NOFILE, 2000)).contains("/etc/systemd/system/a@1.service.d/" + name);
  }

  @Test
  void theClosingSentenceNamesWhatOverrulesAUnit() {
    enter("/system.slice/a.service");
    assertThat(advice(NOFILE, 2000).lines().toList().getLast())
        .contains("drop-in", "script", "sudo -u", "runuser", "PAM");
    limitTasks("/system.slice/a.service", 50);
    assertThat(advice(NPROC, 120).lines().toList().getLast())
        .contains("drop-in")
        .doesNotContain("script", "PAM");
  }
}
