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
    List<CapRaise> atRunTime = new ArrayList<>();
    List<CapRaise> atBoot = new ArrayList<>();
    for (CapRaise raise : caps) {
      if (raise.cap() instanceof Cap.Total total && total.sysctl() == Sysctl.KERN_MAXPROC) {
        atBoot.add(raise);
      } else {
        atRunTime.add(raise);
      }
    }
    List<Step> steps =
        new ArrayList<>(step("Run this as root. It takes effect at once", "sysctl ", atRunTime));
    steps.addAll(
        step(
            "To keep that after a reboot, add these lines at the end of /etc/sysctl.conf",
            "",
            atRunTime));
    steps.addAll(step("Add this line at the end of /boot/loader.conf, and reboot", "", atBoot));
    return steps;
  }

  private static List<Step> step(String heading, String command, List<CapRaise> raises) {
    List<String> lines = raises.stream().map(raise -> command + raise.assignment()).toList();
    return Step.ifAny(heading, lines, raises);
  }
}
