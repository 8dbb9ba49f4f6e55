package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;

/** The keys of a pod's spec. */
final class KubernetesAdvice {
  private KubernetesAdvice() {}

  /** None unless MEMLOCK is among the limits. */
  static List<Step> capabilityToLock(List<LimitRaise> limits) {
    List<LimitRaise> lockedMemory =
        limits.stream().filter(limit -> limit.resource() == Resource.MEMLOCK).toList();
    if (lockedMemory.isEmpty()) {
      return List.of();
    }
    String heading =
        "For MEMLOCK, add this to the Kubernetes spec of the container, and apply it. That needs no"
            + " access to the node. If the cluster allows it, leave MEMLOCK out of the steps below";
    return List.of(
        new Step(heading, "securityContext:", "  capabilities:", "    add: [IPC_LOCK]")
            .raising(lockedMemory));
  }

  /** The pod's limit is the sum of those of its containers. */
  static List<Step> memory(Changes container, Changes pod) {
    List<CapRaise> raises = new ArrayList<>(container.memoryCaps());
    raises.addAll(pod.memoryCaps());
    if (raises.isEmpty()) {
      return List.of();
    }
    long bytes = raises.stream().mapToLong(CapRaise::value).max().orElseThrow();
    String heading = "In the Kubernetes spec of the container, set this, and apply it";
    return List.of(
        new Step(heading, "resources:", "  limits:", "    memory: " + bytes).raising(raises));
  }
}
