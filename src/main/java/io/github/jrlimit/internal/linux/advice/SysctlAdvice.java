package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;

/** Settings of the whole machine. See sysctl(8) and sysctl.d(5). */
final class SysctlAdvice {
  static final String NO_REAL_TIME_BUDGETS = "kernel.sched_rt_runtime_us=-1";

  private final String file;
  private final String where;

  /** Takes the file that is read last at boot, and "" or words such as " on the host". */
  SysctlAdvice(String file, String where) {
    this.file = file;
    this.where = where;
  }

  /** Takes words such as "fs.nr_open=2000000", and what they raise. */
  List<Step> steps(List<String> assignments, List<CapRaise> raises) {
    List<String> commands =
        assignments.stream().map(assignment -> "sysctl -w " + assignment).toList();
    List<Step> steps =
        new ArrayList<>(
            Step.ifAny("Run this as root" + where + ". It takes effect at once", commands, raises));
    steps.addAll(
        Step.ifAny(
            "To keep that after a reboot, add these lines at the end of " + ShellWords.quote(file),
            assignments,
            raises));
    if (assignments.contains(NO_REAL_TIME_BUDGETS)) {
      steps.add(
          new Step("With -1, any real-time thread of the machine may keep a processor to itself"));
    }
    return steps;
  }
}
