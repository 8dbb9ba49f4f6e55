package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Pasted;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KubernetesAdviceTest extends OnAnyPlace {
  private static final String NODE = "/kubepods.slice";
  private static final String POD = NODE + "/kubepods-pod1f.slice";

  @BeforeEach
  void enterPod() {
    enter("/");
    kernel.file("self/environ", "KUBERNETES_SERVICE_HOST=x\0");
  }

  @Test
  void aLimitComesFromTheRuntime() {
    String advice = advice(NOFILE, 2000);
    assertThat(Pasted.under("containerd", advice))
        .containsExactly("[Service]", "LimitNOFILE=2000:524288");
    assertThat(Pasted.under("CRI-O", advice))
        .singleElement()
        .asString()
        .startsWith("default_ulimits = [\"nofile=2000:524288\"]");
    assertThat(advice)
        .contains("Leave out any that")
        .endsWith("delete the pod, so that it is created anew.");
  }

  @Test
  void theContainersTasksAreNotThePods() {
    limitTasks("", 50);
    assertThat(Pasted.all(advice(NPROC, 120)))
        .containsExactly("[Manager]", "DefaultTasksMax=120", "pids_limit = 120");
  }

  @Test
  void thePodsTasksAreTheKubelets() {
    enter(POD + "/cri-containerd-" + CONTAINER_ID + ".scope");
    limitTasks(POD, 50);
    assertThat(Pasted.all(advice(NPROC, 120))).containsExactly("podPidsLimit: 120");
  }

  @Test
  void memoryIsInTheSpec() {
    limitMemory("", 4096);
    assertThat(Pasted.all(advice("rss=1G")))
        .containsExactly("resources:", "  limits:", "    memory: 1073741824");
  }

  @Test
  void whatAllPodsShareIsNotSetBehindTheKubeletsBack() {
    enter(POD + "/cri-containerd-" + CONTAINER_ID + ".scope");
    limitMemory(NODE, 4096);
    assertThat(Pasted.all(advice("rss=1G"))).isEmpty();
    assertThat(advice("rss=1G")).contains("use a larger node");
  }
}
