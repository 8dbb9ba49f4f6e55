package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Step;
import java.util.List;

/** Settings of the whole machine. See sysctl(8) and sysctl.d(5). */
final class SysctlAdvice {
  private final String file;
  private final String where;

  /** Takes the file that is read last at boot, and "" or words such as " on the host". */
  SysctlAdvice(String file, String where) {
    this.file = file;
    this.where = where;
  }

  /** Takes words such as "fs.nr_open=2000000". */
  List<Step> steps(List<String> assignments) {
    if (assignments.isEmpty()) {
      return List.of();
    }
    return List.of(
        new Step(
            "Run this as root" + where + ". It takes effect at once",
            assignments.stream().map(assignment -> "sysctl -w " + assignment).toList()),
        new Step(
            "To keep that after a reboot, add these lines at the end of " + ShellWords.quote(file),
            assignments));
  }
}
