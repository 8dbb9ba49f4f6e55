package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * Steps for Kubernetes. A pod's spec can set only memory: the other bounds come from the node's
 * container runtime, which cannot be told from inside, or from its kubelet.
 */
final class KubernetesAdvice {
  private KubernetesAdvice() {}

  /** Takes what the container itself must be given, and what the pod around it must. */
  static List<Step> steps(Changes container, Changes pod) {
    List<Step> steps = new ArrayList<>();
    if (!container.limits().isEmpty()) {
      steps.add(
          new Step(
              "A Kubernetes node gives the same limits to all its pods. Leave out any that \"ulimit -a\""
                  + " in a plain new pod shows to be high enough, as a script has then lowered it"));
    }
    steps.addAll(containerd(container));
    steps.addAll(criO(container));
    if (RunOptions.settable(container).size() < container.limits().size()) {
      steps.add(new Step("CRI-O has no setting for AS, so put the line LimitAS in crio.service"));
    }
    if (pod.tasks().isPresent()) {
      steps.add(
          new Step(
              "On the Kubernetes node, set this in the kubelet's configuration, and restart the kubelet",
              "podPidsLimit: " + pod.tasks().getAsLong()));
    }
    if (!steps.isEmpty()) {
      steps.add(new Step("Then delete the pod, so that it is created anew"));
    }
    // The pod's limit is the sum of those of its containers.
    OptionalLong memory =
        LongStream.concat(container.memory().stream(), pod.memory().stream()).max();
    if (memory.isPresent()) {
      steps.add(
          new Step(
              "In the Kubernetes spec of the container, set this, and apply it",
              "resources:",
              "  limits:",
              "    memory: " + memory.getAsLong()));
    }
    return steps;
  }

  /** For a cgroup that holds many pods. */
  static Step nodeIsTooSmall() {
    return new Step(
        "The kubelet gives all pods together what the node has, less systemReserved and"
            + " kubeReserved. Reserve less, or use a larger node");
  }

  /**
   * Its containers inherit its own limits, and each is a scope with systemd's default for tasks.
   */
  private static List<Step> containerd(Changes container) {
    List<Step> steps = new ArrayList<>();
    List<LimitRaise> limits = container.limits();
    if (!limits.isEmpty()) {
      steps.add(
          new Step(
              "On a Kubernetes node with containerd, add these lines with \"systemctl edit"
                  + " containerd.service\", and restart containerd",
              SystemdAdvice.serviceSection(Changes.of(limits, List.of()))));
    }
    if (container.tasks().isPresent()) {
      steps.add(
          new Step(
              "On a Kubernetes node with containerd, set this in /etc/systemd/system.conf, and run"
                  + " \"systemctl daemon-reexec\"",
              "[Manager]",
              "DefaultTasksMax=" + container.tasks().getAsLong()));
    }
    return steps;
  }

  /** See crio.conf(5). */
  private static List<Step> criO(Changes container) {
    List<String> lines = new ArrayList<>();
    List<String> ulimits =
        RunOptions.settable(container).stream()
            .map(limit -> '"' + RunOptions.ulimit(limit) + '"')
            .toList();
    if (!ulimits.isEmpty()) {
      lines.add(
          "default_ulimits = [" + String.join(", ", ulimits) + "]  # and keep its other entries");
    }
    container.tasks().ifPresent(tasks -> lines.add("pids_limit = " + tasks));
    return Step.ifAny(
        "On a Kubernetes node with CRI-O, set this under [crio.runtime] in its configuration, and restart crio",
        lines);
  }
}
