package io.github.jrlimit.internal.linux.advice;

import java.util.regex.Pattern;

/** Keeps a name or a path one word in a command line, whatever is in it. */
final class ShellWords {
  /** As in "user@1000.service" or "/sys/fs/cgroup/pids.max". */
  private static final Pattern PLAIN = Pattern.compile("[\\w@./-]+");

  private ShellWords() {}

  static String quote(String word) {
    return PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** For a word that a command must not take for an option. */
  static String operand(String word) {
    return (word.startsWith("-") ? "-- " : "") + quote(word);
  }
}
