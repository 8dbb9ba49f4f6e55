package io.github.jrlimit.internal.text.formats;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts lines into entries, and refuses nothing. It is on the start-up path of a program, so it uses
 * no regular expression: the first one takes a new JVM several milliseconds.
 */
final class EntrySplitter {
  private static final String SEPARATORS = " ,;";

  /** The exec sections of {@code UnitSyntax}, whose patterns the start-up path must not load. */
  private static final List<String> HEADERS = List.of("[Service]", "[Socket]", "[Mount]", "[Swap]");

  private static final List<String> DOCKER_FLAGS =
      List.of("--default-ulimit ", "--default-ulimit=", "--ulimit ", "--ulimit=");

  private final List<Entry> entries = new ArrayList<>();
  private boolean underHeader;

  private EntrySplitter() {}

  static List<Entry> split(List<Line> lines) {
    EntrySplitter splitter = new EntrySplitter();
    List<Line> niceSettings = NiceRules.settingsAmong(lines);
    for (Line line : lines) {
      // Under a header it stays, as an entry that names no limit, so that the text is a unit.
      if (splitter.underHeader || !niceSettings.contains(line)) {
        splitter.splitLine(line);
      }
    }
    return splitter.entries;
  }

  private void splitLine(Line line) {
    String text = withoutPackaging(line.content());
    int colon = text.indexOf(':');
    if (HEADERS.contains(text)) {
      underHeader = true;
    } else if (text.contains("=")) {
      splitAtEqualsSigns(line, text);
    } else if (colon >= 0) {
      add(line, text.substring(0, colon), text.substring(colon + 1));
    } else if (!text.isEmpty()) {
      add(line, text, "");
    }
  }

  /** A value may hold spaces. It ends before the last word in front of the next equals sign. */
  private void splitAtEqualsSigns(Line line, String text) {
    int nameStart = 0;
    int equals = text.indexOf('=');
    for (int next = text.indexOf('=', equals + 1); next >= 0; next = text.indexOf('=', next + 1)) {
      int nextName = startOfWordBefore(text, next);
      boolean startsAnotherEntry =
          text.charAt(nextName - 1) != '='; // As in a=1 b=2, but not a=b=2.
      if (startsAnotherEntry) {
        add(line, text.substring(nameStart, equals), text.substring(equals + 1, nextName));
        nameStart = nextName;
        equals = next;
      }
    }
    add(line, text.substring(nameStart, equals), text.substring(equals + 1));
  }

  /**
   * The word starts after a separator or an equals sign. The earlier equals sign ends both loops.
   */
  private static int startOfWordBefore(String text, int end) {
    int start = end;
    while (Character.isWhitespace(text.charAt(start - 1))) {
      start--;
    }
    while (!isSeparator(text.charAt(start - 1)) && text.charAt(start - 1) != '=') {
      start--;
    }
    return start;
  }

  private void add(Line line, String key, String value) {
    String name = key.startsWith("--") ? key.substring(2) : key; // As prlimit writes it.
    entries.add(new Entry(line, name.strip(), stripTrailingSeparators(value), underHeader));
  }

  /** Drops what a command line or a properties file puts around entries. */
  private static String withoutPackaging(String content) {
    if (content.startsWith(";") || content.startsWith("!")) {
      return ""; // A comment.
    }
    String text = content.replace("\\:", ":"); // Properties.store escapes a colon.
    if (text.endsWith(" \\")) {
      text = text.substring(0, text.length() - 1); // A shell's command goes on.
    }
    for (String flag : DOCKER_FLAGS) {
      text = text.replace(flag, " ");
    }
    return stripTrailingSeparators(stripLeadingSeparators(unquoteEntries(text)));
  }

  /** Turns {@code "nofile=64"} into {@code nofile=64}, but leaves {@code nofile="64"}. */
  private static String unquoteEntries(String text) {
    StringBuilder result = new StringBuilder();
    int done = 0;
    int open = nextQuote(text, 0);
    while (open < text.length()) {
      int close = nextQuote(text, open + 1);
      boolean isPair = close < text.length() && text.charAt(close) == text.charAt(open);
      if (isPair && startsWithNameAndEquals(text.substring(open + 1, close))) {
        result.append(text, done, open).append(text, open + 1, close);
        done = close + 1;
        open = nextQuote(text, done);
      } else {
        open = close;
      }
    }
    return result.append(text, done, text.length()).toString();
  }

  /** The length of the text, if there is none. */
  private static int nextQuote(String text, int from) {
    int index = from;
    while (index < text.length() && text.charAt(index) != '"' && text.charAt(index) != '\'') {
      index++;
    }
    return index;
  }

  private static boolean startsWithNameAndEquals(String text) {
    int equals = text.indexOf('=');
    for (int i = 0; i < equals; i++) {
      if (!Character.isLetterOrDigit(text.charAt(i)) && text.charAt(i) != '_') {
        return false;
      }
    }
    return equals > 0;
  }

  private static String stripLeadingSeparators(String text) {
    int start = 0;
    while (start < text.length() && isSeparator(text.charAt(start))) {
      start++;
    }
    return text.substring(start);
  }

  private static String stripTrailingSeparators(String text) {
    int end = text.length();
    while (end > 0 && isSeparator(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }

  private static boolean isSeparator(char c) {
    return SEPARATORS.indexOf(c) >= 0;
  }
}
