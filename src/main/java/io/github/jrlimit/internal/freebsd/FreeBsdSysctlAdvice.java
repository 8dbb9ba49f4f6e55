package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Sysctl;
import java.util.ArrayList;
import java.util.List;

/** Settings of the whole machine. See sysctl.conf(5) and loader.conf(5). */
final class FreeBsdSysctlAdvice {
  private FreeBsdSysctlAdvice() {}

  static List<Step> steps(List<CapRaise> caps) {
    List<String> atRunTime = new ArrayList<>();
    List<String> atBoot = new ArrayList<>();
    for (CapRaise raise : caps) {
      if (raise.cap() instanceof Cap.Total total && total.sysctl() == Sysctl.KERN_MAXPROC) {
        atBoot.add(raise.assignment());
      } else {
        atRunTime.add(raise.assignment());
      }
    }
    List<String> commands = atRunTime.stream().map(assignment -> "sysctl " + assignment).toList();
    List<Step> steps =
        new ArrayList<>(Step.ifAny("Run this as root. It takes effect at once", commands));
    steps.addAll(
        Step.ifAny(
            "To keep that after a reboot, add these lines at the end of /etc/sysctl.conf",
            atRunTime));
    steps.addAll(Step.ifAny("Add this line at the end of /boot/loader.conf, and reboot", atBoot));
    return steps;
  }
}
