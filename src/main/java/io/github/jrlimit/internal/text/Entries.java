package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import java.util.List;
import java.util.regex.Pattern;

/** Reads lines of {@code name=value} entries. */
final class Entries extends LineReader {
  private static final Pattern COMMAND = Pattern.compile("--(default-)?ulimit[ =]|(?<= )\\\\\\z");
  private static final Pattern QUOTED_ENTRY = Pattern.compile("([\"'])(\\w++=[^\"']*+)\\1");
  private static final Pattern SECTION = Pattern.compile("\\[(Service|Socket|Mount|Swap)]");
  private static final Pattern LIMIT_KEY = Pattern.compile("Limit\\w++ *+=");
  private static final Pattern NICE = Pattern.compile("Nice *+=[ \"'+-]*+\\d++[\"']?$");

  private final boolean hasLimitKey;
  private boolean inUnitFile;

  Entries(List<String> lines) {
    hasLimitKey = Text.anyStarts(lines, LIMIT_KEY);
  }

  /** The line without comments, and without what a shell or Properties.store adds. */
  private static String content(String line) {
    String text = Text.content(line);
    if (text.startsWith(";") || text.startsWith("!")) {
      return "";
    }
    text = COMMAND.matcher(text.replace("\\:", ":")).replaceAll(" ");
    return trimEnd(QUOTED_ENTRY.matcher(text).replaceAll("$2").replaceFirst("^[ ,;]++", ""));
  }

  @Override
  void read(String whole) {
    String line = content(whole);
    if (SECTION.matcher(line).matches()) {
      inUnitFile = true;
    } else if (hasLimitKey && !inUnitFile && Text.starts(whole, NICE)) {
      return; // Beside systemd's keys, Nice=5 is its setting of that name, not LimitNICE=5.
    } else if (line.contains("=")) {
      readEntries(line.split("=", -1));
    } else if (line.contains(":")) {
      String[] property = line.split(":", 2);
      entry(property[0], property[1]);
    } else if (!line.isEmpty()) {
      throw Text.refusal(line, "has no \"=\"; write name=value, as in nofile=1024");
    }
  }

  /** Between two equals signs stand a value, which may hold spaces, and the next name. */
  private void readEntries(String[] pieces) {
    String name = pieces[0];
    for (int i = 1; i < pieces.length - 1; i++) {
      String piece = pieces[i].stripTrailing();
      int nextName = piece.replaceAll("[,;]", " ").lastIndexOf(' ') + 1;
      if (nextName == 0) {
        throw Text.refusal(piece, "stands between two \"=\"; write a comma between entries");
      }
      entry(name, piece.substring(0, nextName));
      name = piece.substring(nextName);
    }
    entry(name, pieces[pieces.length - 1]);
  }

  private void entry(String key, String value) {
    String name = key.startsWith("--") ? key.substring(2) : key;
    if (inUnitFile && !name.regionMatches(true, 0, "Limit", 0, "Limit".length())) {
      throw Text.refusal(name, "is not a limit in a systemd unit; write a key like LimitNOFILE");
    }
    add(Resource.parse(name), trimEnd(value));
  }

  /** Drops separators at the end. The look-behind keeps the time linear. */
  private static String trimEnd(String text) {
    return text.replaceFirst("(?<![ ,;])[ ,;]++\\z", "");
  }
}
