package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.text.ResourceNames;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.List;

/**
 * Lines for pam_limits, which sets the limits of all of a user's logins and jobs. See
 * limits.conf(5).
 */
final class PamAdvice {
  private static final int BYTES_IN_KIB = 1024;
  private static final int SECONDS_IN_MINUTE = 60;

  /** A NICE limit of N allows the nice value 20 - N, and PAM takes that value. */
  private static final int NICE_ZERO = 20;

  private final Account user;
  private final String file;
  private final String where;

  /** Takes the file that is read last, and "" or words such as " on the host". */
  PamAdvice(Account user, String file, String where) {
    this.user = user;
    this.file = file;
    this.where = where;
  }

  static boolean canSet(LimitRaise limit) {
    return switch (limit.resource()) {
      case AS, CORE, CPU, DATA, FSIZE, LOCKS, MEMLOCK, MSGQUEUE -> true;
      case NICE, NOFILE, NPROC, RSS, RTPRIO, SIGPENDING, STACK -> true;
      case RTTIME -> false; // Most releases of PAM lack it.
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> false; // Linux lacks these.
    };
  }

  /**
   * The process may have less than PAM gave, if a unit, a container or a script lowered its limit.
   * A line could then lower the user's logins, so each says when to add it.
   */
  List<Step> steps(List<LimitRaise> limits) {
    List<LimitRaise> settable = limits.stream().filter(PamAdvice::canSet).toList();
    List<String> lines =
        settable.stream()
            .map(limit -> line(limit) + "  " + ShellAdvice.BASH.neededIf(limit))
            .toList();
    String heading =
        "Log in as %s%s, and run the ulimit command beside each line below. Then, as root, add the"
            + " lines that are needed at the end of %s";
    return Step.ifAny(
        heading.formatted(user.label(), where, ShellWords.quote(file)),
        lines,
        settable,
        "a PAM configuration that lacks pam_limits");
  }

  /** Of the lines that name a user, by name or as a range of one uid, the last one wins. */
  private String line(LimitRaise limit) {
    String domain = user.name().orElse(user.uid() + ":" + user.uid());
    String type = limit.raisesHard() ? "-" : "soft";
    return String.join(" ", domain, type, ResourceNames.lowerCase(limit.resource()), value(limit));
  }

  private static String value(LimitRaise limit) {
    return switch (limit.resource()) {
      case AS, CORE, DATA, FSIZE, MEMLOCK, RSS, STACK -> inUnitsOf(BYTES_IN_KIB, limit);
      case CPU -> inUnitsOf(SECONDS_IN_MINUTE, limit);
      case LOCKS, MSGQUEUE, NOFILE, NPROC, RTPRIO, SIGPENDING -> inUnitsOf(1, limit);
      case NICE -> Long.toString(NICE_ZERO - limit.soft().orElseThrow());
      case KQUEUES, NPTS, PIPEBUF, RTTIME, SBSIZE, SWAP, UMTXP ->
          throw new AssertionError("PAM cannot set " + limit.resource());
    };
  }

  private static String inUnitsOf(long unit, LimitRaise limit) {
    return Ulimit.value(limit.soft(), unit, "unlimited");
  }
}
