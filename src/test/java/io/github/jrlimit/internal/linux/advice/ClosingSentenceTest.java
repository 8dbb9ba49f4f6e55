package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RTTIME;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The advice ends with what can overrule the steps that it gave, and with nothing else. */
class ClosingSentenceTest extends OnAnyPlace {
  private static final String OPENING = "If that has no effect, look for ";
  private static final String SCRIPT = "a script that calls ulimit or prlimit";

  private static List<String> overrulers(String advice) {
    String sentence = advice.lines().toList().getLast();
    assertThat(sentence).startsWith(OPENING).endsWith(".");
    String list = sentence.substring(OPENING.length(), sentence.length() - 1);
    return List.of(list.split("; or for ", -1));
  }

  private void enterPod(String cgroup) {
    enter(cgroup);
    kernel.file("self/environ", "KUBERNETES_SERVICE_HOST=x\0");
  }

  @Test
  void aPodWithALowNprocLimitIsNotSentToSystemConf() {
    enterPod("/");
    kernel.give(NPROC, "100:100");
    assertThat(overrulers(advice(NPROC, 3000)))
        .anyMatch(overruler -> overruler.contains("base_runtime_spec"))
        .noneMatch(overruler -> overruler.contains("system.conf.d"));
  }

  @Test
  void aPodWithALowCgroupIsSentToSystemConfAndNotToContainerdsUnit() {
    enterPod("/");
    limitTasks("", 50);
    assertThat(overrulers(advice(NPROC, 120)))
        .anyMatch(overruler -> overruler.contains("system.conf.d"))
        .noneMatch(overruler -> overruler.contains("containerd"));
  }

  @Test
  void podPidsLimitIsOverruledOnlyByTheKubeletsOption() {
    String pod = "/kubepods.slice/kubepods-pod1f.slice";
    enterPod(pod + "/cri-containerd-" + CONTAINER_ID + ".scope");
    limitTasks(pod, 50);
    assertThat(overrulers(advice(NPROC, 120)))
        .singleElement()
        .asString()
        .contains("--pod-max-pids");
  }

  @Test
  void bothUnitsOfK3sAreNamed() {
    enterPod("/");
    assertThat(String.join("\n", overrulers(advice(NOFILE, 600_000))))
        .contains("k3s.service", "k3s-agent.service");
  }

  @Test
  void aTransientServiceIsNotSentToDropIns() {
    assertThat(overrulers(recorded("service-transient").advice()))
        .anyMatch(overruler -> overruler.contains("sudo -u"))
        .noneMatch(overruler -> overruler.contains("drop-in"));
  }

  @Test
  void pamIsNamedOnlyAfterAStepForPam() {
    enter("/user.slice/user-1000.slice/session-2.scope");
    assertThat(overrulers(advice(NOFILE, 2000)))
        .containsExactly("a PAM configuration that lacks pam_limits", SCRIPT);
    kernel.give(RTTIME, "1:100");
    assertThat(overrulers(advice(RTTIME, 9))).containsExactly(SCRIPT);
  }

  @Test
  void aTerminalThatOnlyRunsUlimitIsNotSentToPam() {
    enter("/user.slice/user@1000.service/app.slice/term.scope");
    assertThat(overrulers(advice(NOFILE, 2000))).containsExactly(SCRIPT);
  }

  @Test
  void aContainerIsToBeRecreatedOnlyIfItGetsAnOption() {
    enter("/docker/" + CONTAINER_ID);
    assertThat(overrulers(advice(NOFILE, 2000)))
        .containsExactly("a container that was only restarted, and not re-created", SCRIPT);
    kernel.give(AS, "0:0");
    assertThat(overrulers(advice(AS, 4096))).containsExactly(SCRIPT);
  }

  @Test
  void anUnknownPlaceGetsOnlyWhatOverrulesEveryTool() {
    enter("/");
    assertThat(overrulers(advice(NOFILE, 600_000))).containsExactly(SCRIPT);
  }
}
