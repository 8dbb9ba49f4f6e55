package io.github.jrlimit.internal.macos;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Sysctl;
import java.util.ArrayList;
import java.util.List;

/** Settings of the whole machine. macOS does not reliably read /etc/sysctl.conf. */
final class MacSysctlAdvice {
  private MacSysctlAdvice() {}

  static List<Step> steps(List<CapRaise> caps) {
    List<String> commands = new ArrayList<>();
    List<String> arguments = new ArrayList<>();
    for (CapRaise raise : caps) {
      commands.add("sysctl -w " + raise.assignment());
      arguments.add("<string>" + raise.assignment() + "</string>");
    }
    List<Step> steps =
        new ArrayList<>(Step.ifAny("Run this as root. It takes effect at once", commands, caps));
    if (caps.stream().anyMatch(raise -> raise.cap().source().equals(Sysctl.KERN_MAXPROC.key()))) {
      // No sysctl shows that maximum: hard_maxproc in bsd/kern/kern_sysctl.c.
      steps.add(
          new Step("If kern.maxproc is refused, it is above a maximum that is fixed at boot"));
    }
    steps.addAll(
        Step.ifAny(
            "To keep that after a reboot, have a LaunchDaemon with RunAtLoad run /usr/sbin/sysctl"
                + " with these arguments",
            arguments,
            caps));
    return steps;
  }
}
