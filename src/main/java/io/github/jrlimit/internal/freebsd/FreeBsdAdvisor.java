package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.BsdSysctls;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Advice for FreeBSD. What started the process is not known, so each step says what it is for.
 *
 * @param memory the machine's memory in bytes; empty if it cannot be read, as is the page's size
 */
record FreeBsdAdvisor(OptionalLong memory, OptionalLong pageSize) implements Advisor {
  // At boot, kern.maxproc is cut to both of these: init_param2 in kern/subr_param.c.
  private static final long PAGES_FOR_EACH_PROCESS = 12;
  private static final long MOST_PIDS = 99_999;

  static Advisor of(CLibrary c) {
    BsdSysctls sysctls = new BsdSysctls(c);
    return new FreeBsdAdvisor(sysctls.read("hw.physmem"), sysctls.pageSize());
  }

  @Override
  public List<Step> steps(Plan plan) {
    List<Step> steps = new ArrayList<>(FreeBsdSysctlAdvice.steps(plan.caps()));
    if (!plan.limits().isEmpty()) {
      // The files below hold for a whole class, or overrule one, and could otherwise lower it.
      steps.add(
          new Step(
              "First run \"limits -C CLASS\" with the user's login class, or with daemon for a service."
                  + " Where that shows enough, a script has lowered the limit, so change the script"
                  + " and not the files below"));
    }
    steps.addAll(RcConfAdvice.steps(plan.limits()));
    steps.addAll(LoginConfAdvice.steps(plan.limits()));
    steps.addAll(
        ShellAdvice.FREEBSD_SH.steps(
            "For a shell, or in the function of an rc.d script that sets start_cmd",
            plan.limits()));
    if (plan.limits().isEmpty()) {
      steps.add(Step.START_AGAIN);
    }
    return steps;
  }

  @Override
  public String overrulingScript() {
    return "a script that calls ulimit or limits";
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    if (!(cap instanceof Cap.Total total)) {
      return Optional.empty();
    }
    if (total.sysctl() == Sysctl.KERN_MAXPROC) {
      return Optional.of(mostProcesses());
    }
    boolean isOnWiredMemory =
        total.sysctl() == Sysctl.VM_MAX_USER_WIRED || total.sysctl() == Sysctl.VM_MAX_WIRED;
    if (!isOnWiredMemory || memory.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(Barrier.ofLockedMemory(memory.getAsLong()));
  }

  private Barrier mostProcesses() {
    if (memory.isPresent() && pageSize.isPresent()) {
      long most = memory.getAsLong() / pageSize.getAsLong() / PAGES_FOR_EACH_PROCESS;
      if (most < MOST_PIDS) {
        String reason =
            "FreeBSD cuts kern.maxproc at boot to a twelfth of the pages of memory, which is ";
        return new Barrier(most, reason + most + " here. Only more memory helps");
      }
    }
    return new Barrier(MOST_PIDS, "kern.maxproc stops at " + MOST_PIDS);
  }

  @Override
  public boolean hidesOtherProcesses() {
    return false;
  }
}
