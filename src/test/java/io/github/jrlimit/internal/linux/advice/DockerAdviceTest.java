package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.STACK;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Pasted;
import io.github.jrlimit.support.Tools;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DockerAdviceTest extends OnAnyPlace {
  @BeforeEach
  void enterContainer() {
    enter("/");
    kernel.file("self/root/.dockerenv", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"docker", "compose"})
  void eachOptionComesWithItsComposeKey(String place) {
    String advice = recorded(place).advice();
    assertThat(Pasted.under("re-create the container", advice))
        .containsExactly("--ulimit memlock=1048576", "--ulimit nofile=1000", "--pids-limit 120");
    assertThat(Pasted.under("Compose", advice))
        .containsExactly(
            "ulimits:",
            "  memlock:",
            "    soft: 1048576",
            "    hard: 1048576",
            "  nofile:",
            "    soft: 1000",
            "    hard: 1000",
            "pids_limit: 120",
            "pids: 120",
            "docker compose up -d");
  }

  @Test
  void aUidThatIsBusyOutsideGetsRoomForThat() {
    String advice = recorded("docker-busy-uid").advice();
    String option = Pasted.under("docker run", advice).getFirst();
    assertThat(Long.parseLong(option.replace("--ulimit nproc=", ""))).isGreaterThan(120 + 60);
    assertThat(advice).contains("cannot be seen from here");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/system.slice/docker-ID.scope", "/docker/ID"})
  void theContainersCgroupIsKnownFromOutsideToo(String path) {
    String cgroup = path.replace("ID", CONTAINER_ID);
    enter(cgroup);
    limitTasks(cgroup, 50);
    assertThat(Pasted.all(advice(NPROC, 120)))
        .containsExactly(
            "--pids-limit 120", "pids_limit: 120", "pids: 120", "docker compose up -d");
  }

  @Test
  void noOptionIsGivenThatDockerRefuses() {
    kernel.give(AS, "0:0");
    assertThat(Pasted.all(advice(AS, 4096))).isEmpty();
    assertThat(advice(AS, 4096)).contains("No option of a container sets AS");
  }

  @Test
  void memoryComesWithAWordOnSwap() {
    limitMemory("", 4096);
    assertThat(Pasted.under("docker run", advice("rss=1G"))).containsExactly("--memory 1073741824");
    assertThat(advice("rss=1G")).contains("memory plus swap");
  }

  @Test
  void composeReadsTheKeys() throws IOException {
    String advice = adviceForEverything();
    List<String> keys = new ArrayList<>(Pasted.under("under the service instead", advice));
    keys.addAll(Pasted.under("has no deploy", advice));
    assertThat(composeReads(String.join("\n", keys)))
        .contains(
            "nofile:{soft:2000,hard:524288}",
            "stack:{soft:2000,hard:524288}",
            "memlock:{soft:-1,hard:-1}",
            "pids_limit:120",
            "mem_limit:1073741824");
  }

  @Test
  void composeReadsTheKeysUnderDeploy() throws IOException {
    String keys = String.join("\n", Pasted.under("has deploy", adviceForEverything()));
    assertThat(
            composeReads("deploy:\n  resources:\n    limits:\n      cpus: '1'\n" + keys.indent(6)))
        .contains("pids:120", "memory:1073741824");
  }

  private String adviceForEverything() {
    kernel.give(MEMLOCK, "0:0");
    kernel.give(STACK, "0:524288");
    limitTasks("", 50);
    limitMemory("", 4096);
    return advice("nofile=2000 stack=2000 memlock=unlimited nproc=120 rss=1G");
  }

  /** Takes the keys of a service, and returns Compose's JSON with no quotes or spaces. */
  private String composeReads(String keys) throws IOException {
    kernel.file("compose.yaml", "services:\n  app:\n    image: app\n" + keys.indent(4));
    String compose = Tools.require("docker-compose");
    Outcome config =
        Outcome.of(
            compose, "-p", "app", "-f", proc + "/compose.yaml", "config", "--format", "json");
    assertThat(config.status()).as("%s", config).isZero();
    return config.output().replaceAll("[\\s\"]", "");
  }
}
