package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.MEMLOCK;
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
  void aLimitComesFromTheNodeOnlyIfItsHardLimitIsTooLow() {
    kernel.give(NOFILE, "8192:8192");
    String advice = advice(NOFILE, 65_536);
    String test = "# needed if \"ulimit -Hn\" prints less than 65536";
    assertThat(Pasted.under("containerd.service.d/zz-limits.conf", advice))
        .containsExactly("[Service]", test, "LimitNOFILE=65536");
    assertThat(Pasted.under("CRI-O", advice))
        .containsExactly("default_ulimits = [", "  \"nofile=65536\",  " + test, "]");
    assertThat(advice)
        .containsSubsequence("change the script", "systemctl restart containerd", "delete the pod");
    assertThat(advice.lines().toList().getLast()).contains("base_runtime_spec", "k3s.service");
  }

  /** The pod's hard limit may be below the node's, so a line with both could lower that. */
  @Test
  void aSoftLimitIsRaisedInThePodAndNotOnTheNode() {
    assertThat(Pasted.all(advice(NOFILE, 2000))).containsExactly("ulimit -Sn 2000");
  }

  @Test
  void rootIsFirstOfferedACapabilityForLockedMemory() {
    kernel.give(MEMLOCK, "65536:65536");
    assertThat(advice("memlock=1M")).contains("LimitMEMLOCK=").doesNotContain("IPC_LOCK");
    kernel.status("self", 0, 0);
    assertThat(Pasted.all(advice("memlock=1M")))
        .startsWith("securityContext:", "  capabilities:", "    add: [IPC_LOCK]")
        .contains("LimitMEMLOCK=1048576");
    kernel.file("self/uid_map", "0 100000 65536\n");
    assertThat(advice("memlock=1M"))
        .as("in a user namespace")
        .contains("LimitMEMLOCK=")
        .doesNotContain("IPC_LOCK");
  }

  @Test
  void aLowCgroupOfTheContainerComesWithPodPidsLimit() {
    limitTasks("", 50);
    String advice = advice(NPROC, 3000);
    assertThat(Pasted.under("system.conf.d/zz-limits.conf", advice))
        .containsExactly("[Manager]", "DefaultTasksMax=3000");
    assertThat(Pasted.under("CRI-O", advice)).containsExactly("pids_limit = 3000");
    assertThat(Pasted.under("is set lower", advice)).containsExactly("podPidsLimit: 3302");
  }

  @Test
  void aLowNprocLimitComesWithPodPidsLimit() {
    kernel.give(NPROC, "100:100");
    assertThat(advice(NPROC, 3000)).contains("podPidsLimit: 3302");
    assertThat(advice(NOFILE, 600_000)).contains("LimitNOFILE=").doesNotContain("podPidsLimit");
  }

  @Test
  void aPodThatIsSeenToAllowEnoughIsLeftAlone() {
    String container = POD + "/cri-containerd-" + CONTAINER_ID + ".scope";
    enter(container);
    limitTasks(container, 50);
    assertThat(advice(NPROC, 120)).contains("DefaultTasksMax=120").doesNotContain("podPidsLimit");
  }

  @Test
  void aLowCgroupOfThePodIsRaisedInTheKubelet() {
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
