package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Raise;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;

/** The settings of a Kubernetes node, which hold for all its pods. Its files cannot be seen. */
final class NodeAdvice {
  private static final String CONTAINERD = "containerd.service";
  private static final String KUBELET_OPTION =
      "the kubelet's option --pod-max-pids, which overrules podPidsLimit";
  private static final SystemdAdvice SYSTEMD = SystemdAdvice.ofSystem(" on the node");

  private NodeAdvice() {}

  /** The steps for either runtime. Each of the limits must raise a hard one. */
  static List<Step> runtime(Changes container) {
    List<Step> steps = new ArrayList<>();
    if (!container.limits().isEmpty()) {
      steps.add(
          new Step(
              "A Kubernetes node gives the same limits to all its pods, and a start script may have"
                  + " lowered this pod's. So first start a pod that runs only bash, and run the ulimit"
                  + " commands below in it. Where one prints enough, change the script and not the node"));
    }
    steps.addAll(containerdsLimits(container.limits()));
    steps.addAll(containerdsTasks(container));
    steps.addAll(criO(container));
    return steps;
  }

  /** Its containers inherit its own limits. */
  private static List<Step> containerdsLimits(List<LimitRaise> limits) {
    if (limits.isEmpty()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(List.of("[Service]"));
    for (LimitRaise limit : limits) {
      lines.add(ShellAdvice.BASH.neededIf(limit)); // systemd allows no comment after a value.
      lines.add(SystemdAdvice.property(limit));
    }
    String where = SYSTEMD.atEndOf(CONTAINERD, ConfigFolder.LATE_NAME);
    return List.of(
        new Step("With containerd, add the lines that are needed " + where, lines)
            .raising(limits)
            .overruledBy(
                List.of(
                    "a base_runtime_spec in containerd's configuration, which overrules its unit",
                    "k3s, which has k3s.service or k3s-agent.service in place of containerd.service")),
        new Step(
            "Then restart containerd, as root on the node", SYSTEMD.reloadAndRestart(CONTAINERD)));
  }

  /** Each of its containers is a scope, with systemd's default for tasks. */
  private static List<Step> containerdsTasks(Changes container) {
    if (container.tasks().isEmpty()) {
      return List.of();
    }
    String where = SYSTEMD.atEndOf("/etc/systemd/system.conf.d/" + ConfigFolder.LATE_NAME);
    String line = "DefaultTasksMax=" + container.tasks().getAsLong();
    return List.of(
        new Step("With containerd, add these lines " + where, "[Manager]", line)
            .raising(container.taskCaps())
            .overruledBy(List.of("a file in system.conf.d whose name sorts later")),
        new Step("Then have systemd read them, as root on the node", "systemctl daemon-reexec"));
  }

  /** See crio.conf(5). */
  private static List<Step> criO(Changes container) {
    List<LimitRaise> limits = RunOptions.settable(container);
    List<String> lines = new ArrayList<>();
    if (!limits.isEmpty()) {
      lines.add("default_ulimits = [");
      for (LimitRaise limit : limits) {
        lines.add("  \"" + RunOptions.ulimit(limit) + "\",  " + ShellAdvice.BASH.neededIf(limit));
      }
      lines.add("]");
    }
    container.tasks().ifPresent(tasks -> lines.add("pids_limit = " + tasks));
    List<Raise> raises = new Changes(limits, container.taskCaps()).all();
    String heading =
        "With CRI-O instead, merge these into [crio.runtime] in the node's configuration, and restart crio";
    List<Step> steps = new ArrayList<>(Step.ifAny(heading, lines, raises));
    for (LimitRaise limit : RunOptions.unsettable(container)) {
      String remark = "CRI-O has no setting for %s, so put the line Limit%s in crio.service";
      steps.add(new Step(remark.formatted(limit.resource(), limit.resource())));
    }
    return steps;
  }

  static Step podPidsLimit(long tasks) {
    return new Step(
            "On the Kubernetes node, set this in the kubelet's configuration, and restart the kubelet",
            "podPidsLimit: " + tasks)
        .overruledBy(List.of(KUBELET_OPTION));
  }

  /** For a pod that cannot see its own cgroup. The default of -1 is no limit. */
  static Step podPidsLimitIfLower(long tasks) {
    return new Step(
            "The kubelet may limit the pod's threads too, which a pod cannot see. If podPidsLimit in its"
                + " configuration is set lower than this, and not to -1, raise it and restart the kubelet",
            "podPidsLimit: " + tasks)
        .overruledBy(List.of(KUBELET_OPTION));
  }

  /** For a cgroup that holds many pods. */
  static Step roomForAllPods() {
    return new Step(
        "The kubelet gives all pods together what the node has, less systemReserved and"
            + " kubeReserved. Reserve less, or use a larger node");
  }
}
