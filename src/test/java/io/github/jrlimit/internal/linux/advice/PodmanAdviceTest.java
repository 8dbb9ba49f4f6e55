package io.github.jrlimit.internal.linux.advice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Pasted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodmanAdviceTest extends OnAnyPlace {
  @ParameterizedTest
  @ValueSource(strings = {"podman", "quadlet"})
  void eachOptionComesWithItsQuadletKey(String place) {
    String advice = recorded(place).advice();
    assertThat(Pasted.under("re-create the container", advice))
        .containsExactly("--ulimit memlock=1048576", "--ulimit nofile=1000", "--pids-limit 120");
    assertThat(Pasted.under("[Container]", advice))
        .containsExactly("Ulimit=memlock=1048576", "Ulimit=nofile=1000", "PidsLimit=120");
  }

  @Test
  void aRootlessContainerGetsItsOptionsOnlyAfterItsOwnerHasEnough() {
    assertThat(recorded("podman-rootless").advice())
        .containsSubsequence(
            "is rootless", "log in again", "podman system migrate", "--ulimit nproc=");
  }

  @Test
  void containersAreStoppedOnlyForALimitThatPodmanRemembers() {
    assertThat(recorded("podman-rootless").advice("nofile=1000 memlock=1M"))
        .contains("is rootless")
        .doesNotContain("migrate");
  }

  @Test
  void aContainerAroundAServiceGetsOnlyWhatItLacks() {
    assertThat(Pasted.under("podman run", recorded("service-in-container").advice()))
        .containsExactly("--ulimit nofile=1000");
  }

  @Test
  void bothCgroupsOfTheContainerAreRaisedByOneOption() {
    String scope = "/machine.slice/libpod-" + CONTAINER_ID + ".scope";
    enter(scope + "/container");
    limitTasks(scope, 50);
    limitTasks(scope + "/container", 50);
    limitMemory(scope + "/container", 4096);
    assertThat(Pasted.all(advice("nproc=120 rss=1G")))
        .containsExactly(
            "--pids-limit 120",
            "--memory 1073741824",
            "PidsLimit=120",
            "PodmanArgs=--memory=1073741824");
  }
}
