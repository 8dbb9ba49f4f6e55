package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.linux.advice.Place.Container;
import io.github.jrlimit.internal.linux.advice.Place.Owner;
import io.github.jrlimit.internal.linux.advice.Place.UserManager;
import java.util.ArrayList;
import java.util.List;

/** The steps for a container: first its owner's, if it is rootless, and then its engine's. */
final class ContainerSteps {
  private final Snapshot snapshot;
  private final Plan plan;

  ContainerSteps(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    this.plan = plan;
  }

  /** For a container that starts the program itself. */
  List<Step> ofProgram(Container container) {
    List<LimitRaise> lowered = loweredInside(container);
    List<Step> steps = new ArrayList<>();
    for (LimitRaise limit : lowered) {
      String heading =
          "The container allows enough %s, so a script or command in it (ulimit, prlimit) has lowered"
              + " the limit. Have that set %s, and start the program again";
      String value = Bounds.toString(limit.soft());
      steps.add(new Step(heading.formatted(limit.resource(), value)).raising(List.of(limit)));
    }
    List<LimitRaise> rest =
        plan.limits().stream().filter(limit -> !lowered.contains(limit)).toList();
    steps.addAll(raise(container, rest));
    return steps;
  }

  /** For one with a starter in it, which can hand out any limit up to that of the first process. */
  List<Step> aroundStarter(Container container) {
    List<LimitRaise> limits = container.init().mayNotPassOn(plan.limits());
    List<Step> steps = new ArrayList<>();
    if (!limits.isEmpty() && !container.init().areKnown()) {
      steps.add(
          new Step(
              "Leave out each limit of the container that /proc/1/limits in it shows to be high enough"));
    }
    steps.addAll(raise(container, limits));
    return steps;
  }

  private List<Step> raise(Container container, List<LimitRaise> limits) {
    Changes changes = snapshot.changesOf(plan, CgroupOwner.OWN_CONTAINER, limits);
    List<Step> steps = new ArrayList<>();
    if (container.rootlessOwner().isPresent()) {
      steps.addAll(
          rootlessOwner(container, limits.stream().filter(LimitRaise::raisesHard).toList()));
    }
    steps.addAll(
        switch (container.engine()) {
          case DOCKER -> withRemarks(DockerAdvice.steps(changes), changes);
          case PODMAN -> withRemarks(PodmanAdvice.steps(changes), changes);
          case KUBERNETES -> new KubernetesSteps(snapshot, plan).of(changes);
        });
    return steps;
  }

  private static List<Step> withRemarks(List<Step> options, Changes changes) {
    List<Step> steps = new ArrayList<>(options);
    steps.addAll(RunOptions.remarks(changes));
    return steps;
  }

  /** Those of which the process has a lower hard limit than the container's first process has. */
  private List<LimitRaise> loweredInside(Container container) {
    if (!container.initIsInSameCgroup()) {
      return List.of();
    }
    List<LimitRaise> beyondContainer = container.init().mayNotPassOn(plan.limits());
    return plan.limits().stream()
        .filter(limit -> limit.raisesHard() && !beyondContainer.contains(limit))
        .toList();
  }

  /** A rootless container does not start if it asks for more than its owner has. */
  private List<Step> rootlessOwner(Container container, List<LimitRaise> limits) {
    if (limits.isEmpty()) {
      return List.of();
    }
    Owner found = container.rootlessOwner().orElseThrow();
    Account owner = Account.unnamed(found.uid());
    List<Step> steps = new ArrayList<>();
    steps.add(
        new Step(
            "The container is rootless, so it can have no more than "
                + owner.label()
                + " has on the host"));
    if (!found.isUidOfHost()) {
      steps.add(
          new Step(
              "That uid is the one in the container. If the option \"keep-id:uid=\" chose it, use the owner's uid"
                  + " on the host in the steps below"));
    }
    steps.addAll(
        new PamAdvice(owner, ConfigFolder.PAM_LIMITS.likelyLastFile(), Snapshot.ON_HOST)
            .steps(limits));
    String manager = new UserManager(owner.uid(), HardLimits.UNKNOWN).unit();
    steps.add(
        new Step(
            "Have that user log in again. If the user's own systemd starts the container or its"
                + " engine, restart "
                + manager
                + " too"));
    steps.addAll(
        switch (container.engine()) {
          case PODMAN -> PodmanAdvice.renewNamespace(owner, limits);
          case DOCKER, KUBERNETES -> List.of(); // A restart of the engine makes a new namespace.
        });
    return steps;
  }
}
