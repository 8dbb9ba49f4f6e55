package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The steps for bounds that the place itself does not set: sysctls, and the cgroups of others. */
final class OuterSteps {
  private final Snapshot snapshot;
  private final Plan plan;

  OuterSteps(Snapshot snapshot, Plan plan) {
    this.snapshot = snapshot;
    this.plan = plan;
  }

  List<Step> all() {
    List<Step> steps = new ArrayList<>(sysctls());
    for (CapRaise raise : plan.caps()) {
      if (raise.cap() instanceof Cap.InCgroup cap && !needsBudgetsOff(cap)) {
        otherCgroup(cap, raise).forEach(step -> steps.add(step.raising(List.of(raise))));
      }
    }
    return steps;
  }

  private List<Step> sysctls() {
    Map<CapRaise, String> assignments = new LinkedHashMap<>();
    for (CapRaise raise : plan.caps()) {
      if (!(raise.cap() instanceof Cap.InCgroup cap)) {
        assignments.put(raise, raise.assignment());
      } else if (needsBudgetsOff(cap)) {
        assignments.put(raise, SysctlAdvice.NO_REAL_TIME_BUDGETS);
      }
    }
    return new SysctlAdvice(snapshot.sysctlFile(), snapshot.onHostWords())
        .steps(List.copyOf(assignments.values()), List.copyOf(assignments.keySet()));
  }

  /**
   * A tool makes its cgroup anew at each start, with no real-time budget: see sched-rt-group.rst.
   */
  private boolean needsBudgetsOff(Cap.InCgroup cap) {
    return cap.file() == CgroupFile.CPU_RT_RUNTIME_US
        && snapshot.cgroups().ownerOf(cap) != CgroupOwner.NO_TOOL;
  }

  /** None for a cgroup that the place's own steps change. */
  private List<Step> otherCgroup(Cap.InCgroup cap, CapRaise raise) {
    String unit = CgroupNames.unit(cap.folder().getName());
    Changes changes = new Changes(List.of(), List.of(raise));
    CgroupFileAdvice files = new CgroupFileAdvice(snapshot.cgroups());
    return switch (snapshot.cgroups().ownerOf(cap)) {
      case OWN_SERVICE, OWN_CONTAINER, POD -> List.of();
      case NODE -> List.of(NodeAdvice.roomForAllPods());
      case SYSTEM_UNIT -> snapshot.nearestSystemd().setProperties(unit, changes);
      case HOST_UNIT -> SystemdAdvice.ofSystem(Snapshot.ON_HOST).setProperties(unit, changes);
      case USER_UNIT -> userSystemdOver(cap).setProperties(unit, changes);
      case NO_TOOL -> List.of(files.write(cap, raise.value(), ""));
      case NO_TOOL_ON_HOST -> List.of(files.write(cap, raise.value(), Snapshot.ON_HOST));
      case OUT_OF_SIGHT -> List.of(CgroupFileAdvice.outOfSight(cap, raise.value()));
    };
  }

  private SystemdAdvice userSystemdOver(Cap.InCgroup cap) {
    long uid =
        Stream.of(cap.folder().getPath().split("/", -1))
            .flatMapToLong(name -> CgroupNames.uidOfUserManager(name).stream())
            .findFirst()
            .orElseThrow();
    return SystemdAdvice.ofUser(
        snapshot.account(uid),
        snapshot.place().starter().isPresent()
            ? snapshot.inContainerWords()
            : snapshot.onHostWords());
  }
}
