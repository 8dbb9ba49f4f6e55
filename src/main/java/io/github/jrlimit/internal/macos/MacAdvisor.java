package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Advice for macOS. What started the process is not known, so it covers launchd and a shell.
 *
 * @param memory the machine's memory in bytes; empty if it cannot be read
 * @param mostProcesses the highest that kern.maxproc can go; empty if that is not known
 * @param jdk the feature release of the JDK that runs the program
 */
record MacAdvisor(OptionalLong memory, OptionalLong mostProcesses, int jdk) implements Advisor {
  private static final long FILES_KEPT_BY_JDK_22 = 10_240;
  private static final long FILES_KEPT_FROM_JDK_23 = 1 << 20;

  static Advisor of(CLibrary c) {
    BsdSysctls sysctls = new BsdSysctls(c);
    // There it starts at its maximum: hard_maxproc in bsd/conf/param.c and bsd_scale_setup.
    boolean isAppleSilicon = sysctls.read("hw.optional.arm64").orElse(0) == 1;
    OptionalLong mostProcesses =
        isAppleSilicon ? sysctls.read(Sysctl.KERN_MAXPROC.key()) : OptionalLong.empty();
    return new MacAdvisor(sysctls.read("hw.memsize"), mostProcesses, Runtime.version().feature());
  }

  @Override
  public List<Step> steps(Plan plan) {
    List<LimitRaise> limits = withOneOfAsAndRss(plan.limits());
    List<Step> steps = new ArrayList<>(MacSysctlAdvice.steps(plan.caps()));
    limits.forEach(limit -> steps.addAll(keepJvmFromLowering(limit)));
    // The one limit of AS and RSS raises both.
    LaunchdAdvice.steps(limits).forEach(step -> steps.add(step.raising(plan.limits())));
    steps.addAll(ShellAdvice.BASH.steps("If a shell starts the program", limits));
    if (limits.isEmpty()) {
      steps.add(Step.START_AGAIN);
    }
    return steps;
  }

  @Override
  public String overrulingScript() {
    return "a script that calls ulimit";
  }

  /** They are one limit on macOS, so the lower would undo the higher. */
  private static List<LimitRaise> withOneOfAsAndRss(List<LimitRaise> limits) {
    Map<Resource, LimitRaise> byLimit = new LinkedHashMap<>();
    for (LimitRaise limit : limits) {
      Resource same = limit.resource() == Resource.RSS ? Resource.AS : limit.resource();
      byLimit.merge(same, limit, LimitRaise::higher);
    }
    return List.copyOf(byLimit.values());
  }

  /** HotSpot sets soft NOFILE as it starts, even if that lowers it: os::init_2 in os_bsd.cpp. */
  private List<Step> keepJvmFromLowering(LimitRaise limit) {
    long mostKept = jdk == 22 ? FILES_KEPT_BY_JDK_22 : FILES_KEPT_FROM_JDK_23;
    if (limit.resource() != Resource.NOFILE
        || !Bounds.exceeds(limit.soft(), OptionalLong.of(mostKept))) {
      return List.of();
    }
    String heading =
        "Give java this option, or it lowers the soft limit on open files to " + mostKept;
    return List.of(new Step(heading, "-XX:-MaxFDLimit"));
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    boolean isOnProcesses =
        cap.source().equals(Sysctl.KERN_MAXPROC.key())
            || cap.source().equals(Sysctl.KERN_MAXPROCPERUID.key());
    if (isOnProcesses && mostProcesses.isPresent()) {
      String reason = "kern.maxproc cannot go above its value at boot on Apple silicon";
      return Optional.of(new Barrier(mostProcesses.getAsLong(), reason));
    }
    boolean isOnWiredMemory =
        cap.source().equals(Sysctl.VM_USER_WIRE_LIMIT.key())
            || cap.source().equals(Sysctl.VM_GLOBAL_USER_WIRE_LIMIT.key());
    if (!isOnWiredMemory || memory.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(Barrier.ofLockedMemory(memory.getAsLong()));
  }

  @Override
  public boolean hidesOtherProcesses() {
    return false;
  }
}
