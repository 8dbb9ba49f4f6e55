package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.advice.Advice;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.advice.Steps;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.text.ResourceNames;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Advice in the words of rc.conf, sysctl, login.conf and sh. */
public record FreeBsdAdvice() implements Advice {
  private static final String RC =
      "/etc/rc.conf, for an rc.d service NAME, which ignores sh and login.conf";
  private static final String LOGIN =
      "/etc/login.conf, in the user's class: replace these, -cur and -max too, and run cap_mkdb";

  static Advice create() {
    return new FreeBsdAdvice();
  }

  @Override
  public List<Step> steps(Collection<Remedy> limits, Map<Cap, Long> caps) {
    Steps steps = new Steps(RC);
    for (Cap cap : caps.keySet()) {
      String setting = cap.source() + "=" + caps.get(cap);
      if (cap.source().equals("kern.maxproc")) {
        steps.add("in any case, in /boot/loader.conf, and reboot", setting);
      } else {
        steps.add("in any case, as root", "sysctl " + setting);
        steps.add("and to outlast a reboot, in /etc/sysctl.conf", setting);
      }
    }
    StringJoiner flags = new StringJoiner(" ", "NAME_limits=\"", "\"");
    for (Remedy limit : limits) {
      String value = Bounds.toString(limit.soft());
      // limits(1) has the letters of sh, but the kernel's units.
      String letter = Ulimit.FREEBSD_SH.letter(limit.resource()).orElseThrow();
      flags.add((limit.raisesHard() ? "-B -" : "-S -") + letter + " " + value);
      String name = ResourceNames.loginConf(limit.resource()) + (limit.raisesHard() ? "" : "-cur");
      steps.add(LOGIN, ":" + name + "=" + value + ":\\");
    }
    if (!limits.isEmpty()) {
      steps.add(RC, flags.toString());
    }
    return steps.addShell("sh", Ulimit.FREEBSD_SH, limits).toList();
  }
}
