package io.github.jrlimit.internal.base;

import java.util.Objects;

/** Text as a user gives it, and as a message shows it. */
public final class UserText {
  private static final int MAX_LENGTH = 64 * 1024;
  private static final int MAX_QUOTED_LENGTH = 60;
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private UserText() {}

  /** Refuses text that is huge, or that was read in the wrong encoding. */
  public static void requireReadable(String text) {
    if (Objects.requireNonNull(text, "text").length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "the text has " + text.length() + " characters: at most 64 KiB is read");
    }
    if (text.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(
          "the text holds a NUL character, as UTF-16 does when read as UTF-8: save it as UTF-8");
    }
  }

  /** Drops the byte-order mark that some editors write at the start of a file. */
  public static String withoutByteOrderMark(String text) {
    return text.indexOf(BYTE_ORDER_MARK) == 0 ? text.substring(1) : text;
  }

  /** Turns tabs, no-break spaces and the like into spaces. */
  public static String withPlainSpaces(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] == '\t' || chars[i] == BYTE_ORDER_MARK || Character.isSpaceChar(chars[i])) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }

  /** One name or value, checked, with plain spaces and with none around it. */
  public static String clean(String text) {
    requireReadable(text);
    return withPlainSpaces(text).strip();
  }

  /** Strips space, and one pair of quotes around the whole. */
  public static String unquote(String text) {
    String bare = text.strip();
    if (bare.length() < 2) {
      return bare;
    }
    char first = bare.charAt(0);
    char last = bare.charAt(bare.length() - 1);
    boolean quoted = first == last && (first == '"' || first == '\'');
    return quoted ? bare.substring(1, bare.length() - 1).strip() : bare;
  }

  /** Quotes text for a message: short, and with nothing invisible in it. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), MAX_QUOTED_LENGTH); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT) {
        quoted.append("\\u%04x".formatted((int) c));
      } else {
        quoted.append(c);
      }
    }
    if (text.length() > MAX_QUOTED_LENGTH) {
      quoted.append("...");
    }
    return quoted.append('"').toString();
  }
}
