package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Sharing;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * The steps for a pod. Its spec can set only memory and capabilities. The other bounds come from
 * the node's container runtime, which cannot be detected from inside, or from its kubelet.
 */
final class KubernetesSteps {
  /** The pod's cgroup also holds the process that keeps its namespaces. */
  private static final Sharing PAUSE_PROCESS = new Sharing(1, true);

  private final Snapshot snapshot;
  private final Plan plan;

  KubernetesSteps(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    this.plan = plan;
  }

  /** Takes what the container itself must be given. */
  List<Step> of(Changes container) {
    Changes pod = snapshot.changesOf(plan, CgroupOwner.POD, List.of());
    List<LimitRaise> hard = container.limits().stream().filter(LimitRaise::raisesHard).toList();
    List<LimitRaise> soft =
        container.limits().stream().filter(limit -> !hard.contains(limit)).toList();

    List<Step> steps = new ArrayList<>();
    if (snapshot.isRealRoot()) { // A capability in the spec reaches no other user.
      steps.addAll(KubernetesAdvice.capabilityToLock(hard));
    }
    steps.addAll(KubernetesAdvice.memory(container, pod));
    // The node's hard limit may be above the pod's, so a line that sets both could lower it.
    steps.addAll(ShellAdvice.BASH.steps("In the entry point of the Kubernetes pod", soft));

    List<Step> onNode = new ArrayList<>(NodeAdvice.runtime(container.withLimits(hard)));
    onNode.addAll(podsTasks(pod));
    steps.addAll(onNode);
    if (!onNode.isEmpty()) {
      steps.add(new Step("Then delete the pod, so that it is created anew"));
    }
    return steps;
  }

  private List<Step> podsTasks(Changes pod) {
    if (pod.tasks().isPresent()) {
      return List.of(NodeAdvice.podPidsLimit(pod.tasks().getAsLong()).raising(pod.taskCaps()));
    }
    OptionalLong threads = plan.needOf(Resource.NPROC);
    if (threads.isEmpty() || snapshot.cgroups().owners().containsValue(CgroupOwner.POD)) {
      return List.of();
    }
    return List.of(NodeAdvice.podPidsLimitIfLower(PAUSE_PROCESS.sizeFor(threads.getAsLong())));
  }
}
