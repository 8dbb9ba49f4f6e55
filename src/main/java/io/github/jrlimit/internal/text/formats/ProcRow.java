package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import io.github.jrlimit.internal.text.LimitText;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One row of {@code /proc/PID/limits}, as proc_pid_limits in Linux's fs/proc/base.c writes it:
 *
 * <pre>
 * Max open files            1024                 4096                 files
 *     label                 soft                 hard                 unit
 * </pre>
 */
record ProcRow(Resource resource, String soft, String hard) {
  /** The sample with single spaces, perhaps quoted by {@code >} as in a mail. */
  private static final Pattern ROW =
      Pattern.compile(
          "[> ]*+Max (?<label>.{1,20}?) (?<soft>[\"']?\\d\\S*+|unlimited) (?<hard>\\S++)"
              + "(?<unit>| [a-z]++)");

  /** A label, with its unit if the kernel writes one. */
  private record Wording(String label, Optional<String> unit) {
    String labelAndUnit() {
      return unit.isPresent() ? label + " " + unit.get() : label;
    }
  }

  /** Empty if the line has another shape, an unknown label or the wrong unit. */
  static Optional<ProcRow> parse(String line) {
    Matcher row = ROW.matcher(line);
    if (!row.matches()) {
      return Optional.empty();
    }
    String labelAndUnit = row.group("label") + row.group("unit");
    for (Resource resource : Resource.values()) {
      if (wording(resource).map(Wording::labelAndUnit).equals(Optional.of(labelAndUnit))) {
        return Optional.of(new ProcRow(resource, row.group("soft"), row.group("hard")));
      }
    }
    return Optional.empty();
  }

  /** Every label, without the "Max" in front of it. */
  static List<String> labels() {
    return Stream.of(Resource.values())
        .flatMap(resource -> wording(resource).stream())
        .map(Wording::label)
        .toList();
  }

  /** The two values as {@code soft:hard}. */
  String pair() {
    return LimitText.clampUnsigned(UserText.unquote(soft))
        + ":"
        + LimitText.clampUnsigned(UserText.unquote(hard));
  }

  /** Empty for a resource that Linux lacks. */
  private static Optional<Wording> wording(Resource resource) {
    return switch (resource) {
      case AS -> withUnit("address space", "bytes");
      case CORE -> withUnit("core file size", "bytes");
      case CPU -> withUnit("cpu time", "seconds");
      case DATA -> withUnit("data size", "bytes");
      case FSIZE -> withUnit("file size", "bytes");
      case MEMLOCK -> withUnit("locked memory", "bytes");
      case NOFILE -> withUnit("open files", "files");
      case NPROC -> withUnit("processes", "processes");
      case RSS -> withUnit("resident set", "bytes");
      case STACK -> withUnit("stack size", "bytes");
      case LOCKS -> withUnit("file locks", "locks");
      case MSGQUEUE -> withUnit("msgqueue size", "bytes");
      case NICE -> withoutUnit("nice priority");
      case RTPRIO -> withoutUnit("realtime priority");
      case RTTIME -> withUnit("realtime timeout", "us");
      case SIGPENDING -> withUnit("pending signals", "signals");
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> Optional.empty();
    };
  }

  private static Optional<Wording> withUnit(String label, String unit) {
    return Optional.of(new Wording(label, Optional.of(unit)));
  }

  private static Optional<Wording> withoutUnit(String label) {
    return Optional.of(new Wording(label, Optional.empty()));
  }
}
