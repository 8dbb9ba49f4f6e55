package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.RTTIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Pasted;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the steps for PAM say. {@link ToolWitnessTest} has PAM itself read them. */
class PamAdviceTest extends OnAnyPlace {
  private static final String FILE = "/etc/security/limits.d/zz-limits.conf";

  @BeforeEach
  void logIn() {
    enter("/user.slice/user-1000.slice/session-2.scope");
  }

  private static List<String> withoutComments(String advice) {
    return Pasted.under(FILE, advice).stream().map(line -> line.split("  #", 2)[0]).toList();
  }

  @ParameterizedTest
  @CsvSource({"login, log in again", "cron, at its next run"})
  void aLoginOrAJobGetsLinesForItsUser(String place, String howToApply) {
    String advice = recorded(place).advice("nofile=1000 memlock=1M");
    assertThat(withoutComments(advice))
        .containsExactly(place + " - memlock 1024", place + " - nofile 1000");
    assertThat(advice).contains(howToApply);
  }

  @Test
  void theFileIsTheOneThatIsReadLast() {
    kernel.file("self/root/etc/security/limits.d/50-site.conf", "");
    kernel.file("self/root/etc/security/limits.d/zzz.conf.old", "");
    assertThat(advice(NOFILE, 2000)).contains(FILE);
    assertThat(recorded("login-limits-d").advice())
        .contains("at the end of /etc/security/limits.d/zzz-site.conf");
  }

  @ParameterizedTest
  @ValueSource(strings = {"login", "user-service-manager", "user-service-pam", "service-pam-name"})
  void eachLineSaysWhenItWouldNotLowerALogin(String place) {
    assertThat(Pasted.under(FILE, recorded(place).advice("nofile=1000")))
        .containsExactly(
            place + " - nofile 1000  # needed if \"ulimit -Hn\" prints less than 1000");
  }

  @Test
  void aRootlessContainerNamesItsOwnerOnTheHost() throws IOException {
    for (String map : List.of("0 1012 1\n1 886432 65536\n", "0 1 1012\n1012 0 1\n")) {
      String advice =
          recorded("podman-rootless").with("/proc/self/uid_map", map).advice("memlock=1M");
      assertThat(Pasted.under("Log in as user 1012 on the host", advice))
          .containsExactly(
              "1012:1012 - memlock 1024  # needed if \"ulimit -Hl\" prints less than 1024");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 100000 65536\n", "0 0 1\n"})
  void aContainerThatRootRunsInAUserNamespaceIsNotRootless(String map) throws IOException {
    assertThat(recorded("podman").with("/proc/self/uid_map", map).advice())
        .contains("podman run")
        .doesNotContain(FILE);
  }

  @ParameterizedTest
  @CsvSource({
    "NOFILE,  512:1024, nofile=600,        soft nofile 600",
    "NOFILE,  512:1024, nofile=4096,       - nofile 4096",
    "MEMLOCK, 0:0,      memlock=unlimited, - memlock unlimited",
    "AS,      0:0,      as=2049,           - as 3",
    "CPU,     0:0,      cpu=61,            - cpu 2",
    "NICE,    0:0,      nice=25,           - nice -5"
  })
  void aLimitIsInPamsUnitAndLeavesAHardValueThatIsEnough(
      Resource resource, String has, String need, String line) {
    kernel.give(resource, has);
    assertThat(withoutComments(advice(need))).containsExactly("1000:1000 " + line);
  }

  @Test
  void whatPamLacksIsLeftToTheShell() {
    kernel.give(RTTIME, "1:100");
    assertThat(Pasted.under(FILE, advice(RTTIME, 9))).isEmpty();
    assertThat(Pasted.under("bash", advice(RTTIME, 9))).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"app-1, app-1", "'a b', 1000:1000", "*, 1000:1000", "@staff, 1000:1000"})
  void aLineNamesThatUserAlone(String name, String domain) {
    kernel.file(
        "self/root/etc/passwd", "x:x:10000:1000::/:/bin/sh\n" + name + ":x:1000:1::/:/bin/sh\n");
    assertThat(withoutComments(advice(NOFILE, 600_000)))
        .containsExactly(domain + " - nofile 600000");
  }

  @Test
  void aTerminalOnADesktopNeedsItsManagerToEndToo() {
    enter("/user.slice/user@1000.service/app.slice/term.scope");
    assertThat(advice(NOFILE, 600_000)).contains("log out everywhere", "user@1000.service");
  }

  @Test
  void softFilesOnADesktopAreRaisedInTheTerminal() {
    enter("/user.slice/user@1000.service/app.slice/term.scope");
    assertThat(Pasted.all(advice(NOFILE, 2000))).containsExactly("ulimit -Sn 2000");
    assertThat(Pasted.all(advice(NOFILE, 600_000))).hasSize(2).endsWith("ulimit -Sn 600000");
  }

  @Test
  void aUidThatMayNotBeTheHostsIsSaidToBeSo() throws IOException {
    RecordedPlace place = recorded("podman-rootless");
    assertThat(place.advice()).contains("is rootless").doesNotContain("keep-id");
    assertThat(place.with("/proc/self/uid_map", "5000 0 1\n").advice()).contains("keep-id:uid=");
  }

  @Test
  void aRaiseThatNoStepCarriesOutDoesNotPassInSilence() {
    kernel.status("self", 0, 0); // Neither PAM nor this root can raise a hard RTTIME.
    kernel.give(RTTIME, "1:1");
    assertThat(advice("nofile=600000 rttime=9"))
        .containsOnlyOnce("knows no step")
        .contains("raise the limit on RTTIME to 9");
    assertThat(advice("rttime=9")).as("with no restart to follow").endsWith("in whatever sets it.");
  }
}
