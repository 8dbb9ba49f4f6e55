package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Advice for macOS. What started the process is not known, so it covers launchd and a shell.
 *
 * @param memory the machine's memory in bytes; empty if it cannot be read
 * @param jdk the feature release of the JDK that runs the program
 */
record MacAdvisor(OptionalLong memory, int jdk) implements Advisor {
  static Advisor of(CLibrary c) {
    return new MacAdvisor(new BsdSysctls(c).read("hw.memsize"), Runtime.version().feature());
  }

  @Override
  public List<Step> steps(Plan plan) {
    List<Step> steps = new ArrayList<>(MacSysctlAdvice.steps(plan.caps()));
    plan.limits().forEach(limit -> steps.addAll(keepJvmFromLowering(limit)));
    steps.addAll(LaunchdAdvice.steps(plan.limits()));
    steps.addAll(
        new ShellAdvice("bash", Ulimit.BASH).steps("If a shell starts the program", plan.limits()));
    if (plan.limits().isEmpty()) {
      steps.add(new Step("Then start the program again"));
    }
    return steps;
  }

  /** HotSpot sets soft NOFILE as it starts, even if that lowers it: os::init_2 in os_bsd.cpp. */
  private List<Step> keepJvmFromLowering(Remedy limit) {
    long mostKept = jdk == 22 ? 10_240 : 1 << 20;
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
