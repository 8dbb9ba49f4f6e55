package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads the rows of {@code /proc/PID/limits}, and skips the prompts and prose that came with them:
 *
 * <pre>
 * $ grep files /proc/4711/limits
 * Max open files            1024                 4096                 files
 * </pre>
 */
final class ProcFileReader {
  /** The start of a row: {@code Max open}, or {@code > Max open} in a mail. */
  private static final Pattern ROW_START = Pattern.compile("[> ]*+Max ");

  /** The end of a row whose start was cut off: {@code les 1024 unlimited files}. */
  private static final Pattern ROW_END = Pattern.compile("(?: \\d++| unlimited){2}(?: [a-z]++)?$");

  private ProcFileReader() {}

  static boolean recognizes(List<Line> lines) {
    return lines.stream().anyMatch(line -> ROW_START.matcher(line.content()).lookingAt());
  }

  static Map<Resource, Limit> read(List<Line> lines) {
    LimitCollector collector = new LimitCollector();
    for (Line line : lines) {
      String text = line.content().replaceAll(" ++", " ");
      Optional<ProcRow> row = ProcRow.parse(text);
      if (row.isPresent()) {
        collector.add(line, row.get().resource(), row.get().pair());
      } else if (isDamagedRow(text) || isOtherFormat(text) || SkippedText.holdsRow(line.text())) {
        throw line.refusal(
            line.text().strip().replaceAll(" ++", " "),
            "is no row of /proc/PID/limits; write each as the kernel does, with nothing around it");
      }
    }
    return collector.limits();
  }

  private static boolean isDamagedRow(String text) {
    return ROW_START.matcher(text).lookingAt() || ROW_END.matcher(text).find();
  }

  /** Only at the start of a line: further on, a limit is part of a sentence or a command. */
  private static boolean isOtherFormat(String text) {
    if (text.startsWith(";") || text.startsWith("!")) {
      return false; // A comment of that format.
    }
    return SkippedText.startsWithNearEntry(text) || SkippedText.startsWithLimit(text);
  }
}
