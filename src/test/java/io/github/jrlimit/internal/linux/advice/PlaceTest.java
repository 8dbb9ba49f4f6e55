package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Resource;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.Views;
import io.github.jrlimit.support.Pasted;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which tools get steps in each place. What the steps say is for the test of each tool. */
class PlaceTest extends OnAnyPlace {
  /** A pattern in the headings of each tool's steps. */
  private static final Map<String, String> SIGNS =
      Map.ofEntries(
          Map.entry("unit", "/etc/systemd/system/(?!containerd)"),
          Map.entry("user-unit", "/.config/systemd/user/"),
          Map.entry("systemd-run", "\"systemd-run"),
          Map.entry("at-once", "at once"),
          Map.entry("pam", "limits.d"),
          Map.entry("docker", "Docker"),
          Map.entry("compose", "Compose"),
          Map.entry("podman", "podman run"),
          Map.entry("quadlet", "Quadlet"),
          Map.entry("kubernetes", "Kubernetes|the node"),
          Map.entry("shell", "bash"));

  private static void assertTools(String advice, String expected) {
    String headings = String.join("\n", Pasted.headings(advice));
    assertThat(SIGNS.keySet())
        .as(advice)
        .filteredOn(tool -> Pattern.compile(SIGNS.get(tool)).matcher(headings).find())
        .containsExactlyInAnyOrder(expected.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "service-root,         unit",
    "service-user,         unit",
    "service-dynamic-user, unit",
    "service-hardened,     unit",
    "service-transient,    systemd-run",
    "service-in-slice,     at-once",
    "service-busy-user,    unit",
    "service-pam-name,     unit pam",
    "user-service,         user-unit",
    "user-service-manager, user-unit unit pam",
    "user-service-pam,     user-unit unit pam",
    "login,                pam",
    "login-limits-d,       pam",
    "cron,                 pam",
    "docker,               docker compose",
    "docker-busy-uid,      docker compose",
    "docker-parent-slice,  at-once",
    "compose,              docker compose",
    "podman,               podman quadlet",
    "podman-rootless,      pam podman quadlet",
    "quadlet,              podman quadlet",
    "service-in-container, podman quadlet unit",
    "pod-root,             kubernetes",
    "pod-pids-limit-user,  kubernetes"
  })
  void aRecordedPlaceGetsItsOwnToolsAlone(String place, String tools) {
    String advice = recorded(place).advice();
    assertTools(advice, tools);
    assertThat(advice).doesNotContainPattern("\\b(caps?|binds?)\\b|knows no step");
    assertThat(advice.lines().toList().getLast()).startsWith("If that has no effect, look for ");
  }

  @ParameterizedTest
  @CsvSource({
    "/system.slice/shop.service/workers,             unit",
    "/user.slice/user@7.service/app.slice/term.scope, shell",
    "/user.slice/user-7.slice/session-2.scope,        pam",
    "/kubepods.slice/pod1.slice/crio-ID.scope,        kubernetes shell",
    "/system.slice/docker-ID.scope,                   docker compose",
    "/docker/ID,                                      docker compose",
    "/machine.slice/libpod-ID.scope/container,        podman quadlet",
    "/system.slice/web.service/libpod-payload-ID,     podman quadlet",
    "/system.slice/docker.service,                    unit",
    "/, unit docker compose podman quadlet kubernetes pam shell"
  })
  void mostPlacesAreDetectedByTheCgroupAlone(String cgroup, String tools) {
    enter(cgroup.replace("ID", CONTAINER_ID));
    assertTools(advice(NOFILE, 2000), tools);
  }

  @ParameterizedTest
  @CsvSource({
    "container=podman,          podman quadlet",
    "KUBERNETES_SERVICE_HOST=x, kubernetes shell",
    "X=KUBERNETES_SERVICE_HOST=, docker compose",
    "INVOCATION_ID=1f,          docker compose"
  })
  void theEngineIsDetectedByTheEnvironment(String variable, String tools) {
    enter("/");
    kernel.file("self/root/.dockerenv", "");
    kernel.file("self/environ", variable + "\0");
    assertTools(advice(NOFILE, 2000), tools);
  }

  @Test
  void aContainerThatShowsTheHostsServiceIsNoService() {
    enter("/system.slice/docker.service");
    kernel.file("self/root/.dockerenv", "");
    assertTools(advice(NOFILE, 2000), "docker compose");
  }

  @Test
  void aLoginAtAConsoleIsNotGettysService() throws IOException {
    RecordedPlace console =
        recorded("login")
            .with("/proc/self/environ", "INVOCATION_ID=1f\n")
            .with("/run/systemd/units/invocation:getty@tty1.service -> 1f", "");
    assertTools(console.advice(), "pam");
  }

  @Test
  void aServiceWhoseEnvironmentWasClearedIsStillAService() throws IOException {
    assertTools(recorded("service-user").with("/proc/self/environ", "").advice(), "unit");
  }

  @Test
  void aServiceInAContainerLeavesTheContainerAloneIfThatHasEnough() {
    String advice = recorded("service-in-container").advice("memlock=1M nproc=120");
    assertTools(advice, "unit");
    assertThat(advice).doesNotContain("re-created");
  }

  @Test
  void serviceAndContainerGetStepsIfTheContainersLimitsAreHidden() throws IOException {
    String advice =
        recorded("service-in-container").with("/proc/1/limits", "").advice("memlock=1M");
    assertTools(advice, "podman quadlet unit");
    assertThat(advice).contains("Leave out each limit of the container");
  }

  @Test
  void anotherProcessHasItsOwnPlace() {
    enter("/system.slice/shop.service");
    kernel.file("4242/cgroup", "0::/\n");
    kernel.file("4242/root/run/.containerenv", "");
    assertTools(Views.other(kernel).check(NOFILE, 2000).orElseThrow().advice(), "podman quadlet");
  }

  @Test
  void twoPlacesGetTheirStepsApart() {
    enter("/system.slice/a.service");
    kernel.file("4242/cgroup", "0::/system.slice/b.service\n");
    String advice =
        Shortfall.combinedAdvice(
            List.of(
                limits.check(NOFILE, 2000).orElseThrow(),
                Views.other(kernel).check(NOFILE, 3000).orElseThrow()));
    assertThat(Pasted.under("/a.service.d", advice)).endsWith("LimitNOFILE=2000:524288");
    assertThat(Pasted.under("/b.service.d", advice)).endsWith("LimitNOFILE=3000:524288");
  }

  @Test
  void thePlaceIsThatOfTheTimeOfTheCheck() {
    enter("/system.slice/shop.service");
    Shortfall shortfall = limits.check(NOFILE, 2000).orElseThrow();
    enter("/user.slice/user-7.slice/session-2.scope");
    assertTools(shortfall.advice(), "unit");
  }

  @Test
  void withNoProcThePlaceIsUnknownAndSoIsTheUser() throws IOException {
    Files.move(proc.resolve("self"), proc.resolve("gone"));
    assertTools(advice(NOFILE, 2000), "unit docker compose podman quadlet kubernetes shell");
  }

  @Test
  void aRootThatMayNotRaiseAHardLimitIsNotToldToTry() {
    kernel.status("self", 0, 0);
    assertThat(Pasted.under("bash", advice(NOFILE, 600_000))).isEmpty();
    assertThat(Pasted.under("bash", advice(NOFILE, 2000))).isNotEmpty();
    kernel.status("self", 0, -1);
    assertThat(Pasted.under("bash as root", advice(NOFILE, 600_000))).isNotEmpty();
  }

  @Test
  void aCapThatTwoPlacesShareIsSetOnceToTheHigherValue() {
    enter("/system.slice/a.service");
    kernel.file("4242/cgroup", "0::/system.slice/b.service\n");
    List<Shortfall> both =
        List.of(
            limits.check(NOFILE, 4_000_000).orElseThrow(),
            Views.other(kernel).check(NOFILE, 2_000_000).orElseThrow());
    for (List<Shortfall> order : List.of(both, both.reversed())) {
      String advice = Shortfall.combinedAdvice(order);
      assertThat(Pasted.under("at once", advice)).containsExactly("sysctl -w fs.nr_open=4000000");
      assertThat(advice).contains("steps are for this process", "steps are for process 4242");
    }
  }

  @Test
  void anUnknownPlaceIsToldThatContainersLackAs() {
    kernel.give(Resource.AS, "0:0");
    assertThat(advice("as=1G"))
        .contains("No option of a container sets AS", "LimitAS in crio.service");
  }

  @Test
  void aLimitThatWasLoweredInsideAContainerIsNotTheContainers() throws IOException {
    RecordedPlace place = recorded("docker");
    assertThat(place.advice("nofile=1000")).contains("look for", "a script that calls ulimit");
    place.with("/proc/self/limits", "Max open files 100 100 files\n");
    place.with("/proc/self/root/proc/1/cgroup", "0::/../../init.scope\n");
    assertTools(place.advice("nofile=200"), "docker compose");
    place.with("/proc/self/root/proc/1/cgroup", "0::/\n");
    assertThat(place.advice("nofile=200")).contains("has lowered the limit. Have that set 200");
    assertThat(Pasted.all(place.advice("nofile=200"))).isEmpty();
    assertTools(place.advice("nofile=1000"), "docker compose");
  }

  @ParameterizedTest
  @CsvSource({
    "/system.slice/shop.service",
    "/user.slice/user@7.service/app.slice/shop.service",
    "/user.slice/user@7.service/app.slice/term.scope",
    "/user.slice/user-7.slice/session-2.scope",
    "/kubepods.slice/pod1.slice/crio-ID.scope",
    "/docker/ID",
    "/machine.slice/libpod-ID.scope",
    "/"
  })
  void eachPlaceHasAStepForEveryRaise(String path) {
    String cgroup = path.replace("ID", CONTAINER_ID);
    enter(cgroup);
    limitTasks(cgroup, 50);
    limitMemory(cgroup, 4096);
    for (String has : List.of("1:1", "1:100")) {
      List<Shortfall> unmet = new ArrayList<>();
      for (Resource resource : limits.getAll().keySet()) {
        kernel.give(resource, has);
        limits.check(resource, resource == Resource.RSS ? 8192 : 60).ifPresent(unmet::add);
      }
      assertThat(unmet).hasSizeGreaterThan(10);
      assertThat(Shortfall.combinedAdvice(unmet))
          .contains("If that has no effect")
          .doesNotContain("knows no step");
    }
  }
}
