package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads one {@code ulimits:} block of Compose. Braces and indentation only show where it ends. */
final class ComposeUlimits extends LineReader {
  static final Pattern SIGN = Pattern.compile("(services|ulimits|soft|hard) *+:");
  private static final Pattern HEADER = Pattern.compile("^ulimits *+:( ++&[\\w-]++)?");
  private static final int NO_HEADER = Integer.MAX_VALUE;

  private final Map<String, String> halves = new HashMap<>();
  private Resource open;
  private int headerIndent = NO_HEADER;
  private int braces;

  @Override
  void read(String line) {
    String text = Text.content(line);
    int indent = line.length() - line.stripLeading().length();
    if (headerIndent == NO_HEADER && Text.starts(text, HEADER)) {
      headerIndent = indent;
      text = HEADER.matcher(text).replaceFirst("");
    } else if (text.isEmpty() || text.equals("---") || text.startsWith("```")) {
      return;
    } else if (indent <= headerIndent && braces == 0) {
      throw new IllegalArgumentException(
          "a Compose file has limits per service; write one ulimits: block, indented by spaces");
    }
    braces += text.replace("}", "").length() - text.replace("{", "").length();
    for (String piece : text.split("[{}]|,(?!\\d)", -1)) {
      if (piece.matches("[^:$*]++:[^$*]*+")) {
        String[] pair = piece.split(":", 2);
        pair(UserText.unquote(pair[0]), UserText.unquote(pair[1]));
      } else if (!piece.isBlank()) {
        throw Text.refusal(text, "cannot be read; write name: value, with no alias or variable");
      }
    }
  }

  /** A name with no value stays open for the soft and the hard that follow it. */
  private void pair(String key, String value) {
    if (open == null && value.isEmpty()) {
      open = Resource.parse(key);
    } else if (open == null) {
      add(Resource.parse(key), value);
    } else if (!key.matches("soft|hard") || halves.put(key, value) != null) {
      finish();
    } else if (halves.size() == 2) {
      add(open, halves.remove("soft") + ":" + halves.remove("hard"));
      open = null;
    }
  }

  @Override
  void finish() {
    if (open != null) {
      throw new IllegalArgumentException(open + " is not complete; write both soft and hard, once");
    } else if (braces != 0) {
      throw new IllegalArgumentException("the braces do not match; write the whole block");
    }
  }
}
