package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.text.ResourceNames;
import java.util.ArrayList;
import java.util.List;

/** Entries for a login class; see login.conf(5). Of two entries of one name, the first wins. */
final class LoginConfAdvice {
  private LoginConfAdvice() {}

  static List<Step> steps(List<LimitRaise> limits) {
    List<String> lines = new ArrayList<>();
    for (LimitRaise limit : limits) {
      // These two overrule the plain name, so an entry that has it may stay.
      String name = ResourceNames.loginConf(limit.resource());
      lines.add(":" + name + "-cur=" + Bounds.toString(limit.soft()) + ":\\");
      if (limit.raisesHard()) {
        lines.add(":" + name + "-max=" + Bounds.toString(limit.hard()) + ":\\");
      }
    }
    return Step.ifAny(
        "For a login, or an rc.d script that runs \"daemon -u\", put these first in the user's class"
            + " in /etc/login.conf, run \"cap_mkdb /etc/login.conf\", and log in again or restart the service",
        lines,
        limits,
        "an earlier entry in the login class");
  }
}
