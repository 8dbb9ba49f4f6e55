package io.github.jrlimit.internal.text;

import io.github.jrlimit.internal.base.UserText;
import java.util.List;
import java.util.regex.Pattern;

/** Text as it comes in, and as it is shown in a message. */
final class Text {
  private Text() {}

  /** A line without its comment and the space around it. */
  static String content(String line) {
    return line.split("#", 2)[0].strip();
  }

  static boolean starts(String line, Pattern start) {
    return start.matcher(content(line)).lookingAt();
  }

  static boolean anyStarts(List<String> lines, Pattern start) {
    return lines.stream().anyMatch(line -> starts(line, start));
  }

  static IllegalArgumentException refusal(String text, String fault) {
    return new IllegalArgumentException(UserText.quote(text) + " " + fault);
  }
}
