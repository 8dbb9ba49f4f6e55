package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.internal.text.ResourceNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the lines of a systemd unit look like; see systemd.syntax(7). */
final class UnitSyntax {
  /** The sections in which systemd reads {@code LimitNOFILE=} and the like; systemd.exec(5). */
  static final Set<String> EXEC_SECTIONS = Set.of("Service", "Socket", "Mount", "Swap");

  private static final Set<String> OTHER_COMMON_SECTIONS = Set.of("Unit", "Install", "Manager");

  /** The rest of systemd's sections, and then those of podman-systemd.unit(5). */
  private static final Set<String> RARE_SECTIONS =
      Set.of(
          "Automount",
          "Path",
          "Scope",
          "Slice",
          "Timer",
          "Artifact",
          "Build",
          "Container",
          "Image",
          "Kube",
          "Network",
          "Pod",
          "Quadlet",
          "Volume");

  /** Keys of systemd's and Quadlet's that would pass for the names nice, openfiles and as. */
  private static final Set<String> LOOKALIKES = Set.of(NiceRules.KEY, "OpenFile", "OS");

  /** {@code [Service]} */
  private static final Pattern HEADER = Pattern.compile("\\[(?<section>[^]]++)]");

  /** {@code User} or {@code CPUQuota}, but neither {@code nofile} nor {@code NOFILE}. */
  private static final Pattern KEY_START = Pattern.compile("[A-Z]++[a-z]");

  /** A whole line that sets one limit: {@code DefaultLimitCORE=0} or {@code Ulimit=core=0}. */
  private static final Pattern LIMIT_LINE =
      Pattern.compile("(?:Default)?Limit\\w++ *+=[^=]*+|Ulimit *+=.*+");

  private UnitSyntax() {}

  /** Whether some line sets a limit as systemd does, or is one of the usual headers. */
  static boolean hasClearSign(List<Line> lines) {
    return lines.stream().anyMatch(UnitSyntax::isClearSign);
  }

  private static boolean isClearSign(Line line) {
    return startsWithHeader(line, EXEC_SECTIONS)
        || startsWithHeader(line, OTHER_COMMON_SECTIONS)
        || LIMIT_LINE.matcher(line.content()).matches();
  }

  /** A header such as {@code [Timer]} says less: it may be prose beside another format. */
  static boolean hasRareHeader(List<Line> lines) {
    return lines.stream().anyMatch(line -> startsWithHeader(line, RARE_SECTIONS));
  }

  private static boolean startsWithHeader(Line line, Set<String> sections) {
    Matcher header = HEADER.matcher(line.content());
    return header.lookingAt() && sections.contains(header.group("section"));
  }

  /** The name of the section, if the line is a header and nothing more. */
  static Optional<String> header(Line line) {
    Matcher header = HEADER.matcher(line.content());
    return header.matches() ? Optional.of(header.group("section")) : Optional.empty();
  }

  static boolean startsLikeKey(String text) {
    return KEY_START.matcher(text).lookingAt();
  }

  static boolean isLookalike(String key) {
    return LOOKALIKES.contains(key);
  }

  /** Whether the text before an equals sign names a limit, however wrongly. */
  static boolean isMeantAsLimit(String key) {
    return !isLookalike(key) && Stream.of(key.split(" |--")).anyMatch(ResourceNames::resembles);
  }

  /**
   * Drops comments, and joins a line that ends in a backslash with the next. A joined line has the
   * number of its last part.
   */
  static List<Line> joinContinuations(List<Line> lines) {
    List<Line> result = new ArrayList<>();
    StringBuilder joined = new StringBuilder();
    boolean spaceAfterBackslash = false;
    for (Line line : lines) {
      String text = line.text().strip();
      if (text.startsWith("#") || text.startsWith(";")) {
        continue;
      }
      // systemd does not join after such a space. That matters only if a limit would be lost.
      if (spaceAfterBackslash && isClearSign(line)) {
        throw line.refusal(text, "follows a \\ that a space undoes; write no space after it");
      }
      boolean continued = text.replace("\\\\", "").endsWith("\\"); // Two are an escaped backslash.
      spaceAfterBackslash = continued && line.text().endsWith(" ");
      if (continued) {
        joined.append(text, 0, text.length() - 1).append(' ');
      } else {
        result.add(new Line(line.number(), joined + text, line.indentedByTab()));
        joined.setLength(0);
      }
    }
    if (!joined.isEmpty()) {
      Line last = lines.getLast();
      result.add(new Line(last.number(), joined.toString(), last.indentedByTab()));
    }
    return result;
  }
}
