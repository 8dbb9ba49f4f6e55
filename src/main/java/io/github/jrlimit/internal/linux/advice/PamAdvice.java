package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.text.ResourceNames;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.List;

/**
 * Lines for pam_limits, which sets the limits of all of a user's logins and jobs. See
 * limits.conf(5).
 */
final class PamAdvice {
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

  /** Most releases of PAM lack RTTIME. */
  static boolean canSet(LimitRaise limit) {
    return limit.resource() != Resource.RTTIME;
  }

  /**
   * The process may have less than PAM gave, if a unit, a container or a script lowered its limit.
   * A line could then lower the user's logins, so each says when to add it.
   */
  List<Step> steps(List<LimitRaise> limits) {
    List<String> lines =
        limits.stream()
            .filter(PamAdvice::canSet)
            .map(limit -> line(limit) + condition(limit))
            .toList();
    String heading =
        "As root%s, add these lines at the end of %s, each only if its comment is true in a new login of %s";
    return Step.ifAny(heading.formatted(where, ShellWords.quote(file), user.label()), lines);
  }

  /** Of the lines that name a user, by name or as a range of one uid, the last one wins. */
  private String line(LimitRaise limit) {
    String domain = user.name().orElse(user.uid() + ":" + user.uid());
    String type = limit.raisesHard() ? "-" : "soft";
    return String.join(" ", domain, type, ResourceNames.lowerCase(limit.resource()), value(limit));
  }

  private static String value(LimitRaise limit) {
    if (limit.resource() == Resource.NICE) {
      return Long.toString(NICE_ZERO - limit.soft().orElseThrow());
    }
    long unit =
        limit.resource() == Resource.CPU ? SECONDS_IN_MINUTE : Ulimit.BASH.unit(limit.resource());
    return Ulimit.value(limit.soft(), unit, "unlimited");
  }

  private static String condition(LimitRaise limit) {
    Resource resource = limit.resource();
    String option = (limit.raisesHard() ? "-H" : "-S") + Ulimit.BASH.letter(resource).orElseThrow();
    String enough = Ulimit.value(limit.soft(), Ulimit.BASH.unit(resource), "unlimited");
    return "  # if \"ulimit %s\" prints less than %s".formatted(option, enough);
  }
}
