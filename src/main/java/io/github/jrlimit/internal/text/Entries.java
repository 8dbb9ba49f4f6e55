package io.github.jrlimit.internal.text;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads lines of {@code name=value} entries. */
public final class Entries {
  private static final String SEPARATORS = " ,;";
  private static final Pattern DOCKER_FLAG = Pattern.compile("--ulimit[ =]");
  private static final Pattern QUOTED_ENTRY = Pattern.compile("([\"'])(\\w++=[^\"']*+)\\1");
  private static final Pattern SECTION = Pattern.compile("\\[(Service|Socket|Mount|Swap)]");
  private static final Pattern LIMITS_CONF = Pattern.compile("(?i)\\S++ ++(soft|hard|-) ++\\w");

  private final Map<Resource, Limit> limits = new EnumMap<>(Resource.class);
  private final Map<Resource, Integer> firstLines = new EnumMap<>(Resource.class);
  private int lineNumber;
  private boolean inUnitFile;

  private Entries() {}

  public static Map<Resource, Limit> parse(String text) {
    Entries entries = new Entries();
    for (String line : Text.clean(text).lines().toList()) {
      entries.lineNumber++;
      try {
        entries.read(content(line));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("line " + entries.lineNumber + ": " + e.getMessage());
      }
    }
    return entries.limits;
  }

  /** The line without comments, and without what a shell or Properties.store adds. */
  private static String content(String line) {
    String text = line.split("#", 2)[0].strip();
    if (text.startsWith(";") || text.startsWith("!")) {
      return "";
    }
    if (text.endsWith(" \\")) {
      text = text.substring(0, text.length() - 1);
    }
    text = DOCKER_FLAG.matcher(text.replace("\\:", ":")).replaceAll(" ");
    return trim(QUOTED_ENTRY.matcher(text).replaceAll("$2"));
  }

  private void read(String line) {
    if (SECTION.matcher(line).matches()) {
      inUnitFile = true;
    } else if (LIMITS_CONF.matcher(line).lookingAt()) {
      throw new IllegalArgumentException(
          Text.quote(line)
              + " is a limits.conf line, whose units are KiB and minutes;"
              + " write name=soft:hard with units, as in stack=8M:unlimited");
    } else if (line.contains("=")) {
      readEntries(line.split("=", -1));
    } else if (line.contains(":")) {
      String[] property = line.split(":", 2);
      add(property[0], property[1]);
    } else if (!line.isEmpty()) {
      throw new IllegalArgumentException(
          Text.quote(line) + " has no \"=\"; write name=value, as in nofile=1024");
    }
  }

  /** Between two equals signs stand a value, which may hold spaces, and the next name. */
  private void readEntries(String[] pieces) {
    String name = pieces[0];
    for (int i = 1; i < pieces.length - 1; i++) {
      String piece = pieces[i].stripTrailing();
      int nextName = piece.length();
      while (nextName > 0 && !isSeparator(piece, nextName - 1)) {
        nextName--;
      }
      if (nextName == 0) {
        throw new IllegalArgumentException(
            Text.quote(piece)
                + " stands between two \"=\"; write name=value, with a comma between entries");
      }
      add(name, piece.substring(0, nextName));
      name = piece.substring(nextName);
    }
    add(name, pieces[pieces.length - 1]);
  }

  private void add(String key, String value) {
    String name = key.startsWith("--") ? key.substring(2) : key;
    if (inUnitFile && !name.regionMatches(true, 0, "Limit", 0, "Limit".length())) {
      // Nice=5 is a setting of its own there, and must not be read as LimitNICE=5.
      throw new IllegalArgumentException(
          Text.quote(name) + " is not a limit in a systemd unit; give only its Limit...= lines");
    }
    Resource resource = ResourceNames.parse(name);
    Limit limit = LimitText.parse(resource, trimEnd(value));
    Limit earlier = limits.putIfAbsent(resource, limit);
    firstLines.putIfAbsent(resource, lineNumber);
    if (earlier != null && !earlier.equals(limit)) {
      throw new IllegalArgumentException(
          "%s is given twice: as %s here and as %s on line %s; keep one"
              .formatted(resource, limit, earlier, firstLines.get(resource)));
    }
  }

  private static String trim(String text) {
    int start = 0;
    while (start < text.length() && isSeparator(text, start)) {
      start++;
    }
    return trimEnd(text.substring(start));
  }

  private static String trimEnd(String text) {
    int end = text.length();
    while (end > 0 && isSeparator(text, end - 1)) {
      end--;
    }
    return text.substring(0, end);
  }

  private static boolean isSeparator(String text, int index) {
    return SEPARATORS.indexOf(text.charAt(index)) >= 0;
  }
}
