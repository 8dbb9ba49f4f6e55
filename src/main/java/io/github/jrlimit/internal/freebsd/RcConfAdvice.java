package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.List;
import java.util.StringJoiner;

/** The line of rc.conf that rc.subr(8) hands to limits(1), for a script that sets "command". */
final class RcConfAdvice {
  private RcConfAdvice() {}

  static List<Step> steps(List<LimitRaise> limits) {
    if (limits.isEmpty()) {
      return List.of();
    }
    // Both limits are set, as the class "daemon" may have a lower hard one that would cut the soft
    // one. limits(1) takes one value for a resource. That is the hard limit, which must not fall.
    StringJoiner line = new StringJoiner(" ", "NAME_limits=\"-B ", "\"");
    for (LimitRaise limit : limits) {
      // It has the letters of sh, but the kernel's units.
      String letter = Ulimit.FREEBSD_SH.letter(limit.resource()).orElseThrow();
      line.add("-" + letter + " " + Bounds.toString(limit.hard()));
    }
    return List.of(
        new Step(
                "For an rc.d script NAME that sets neither start_cmd nor a user for daemon(8), add these"
                    + " options in /etc/rc.conf, and run \"service NAME restart\"",
                line.toString())
            .raising(limits));
  }
}
