package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.internal.base.Spellings;
import io.github.jrlimit.internal.text.LimitText;
import io.github.jrlimit.internal.text.ResourceNames;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Looks for a limit in text that a reader is about to skip. People put marks around a line when
 * they paste it, such as {@code **}, a bullet or grep's prefix, and a reader must then refuse the
 * line rather than lose its limit.
 */
final class SkippedText {
  /** Marks that hold letters: a tag such as {@code <code>}, or a terminal's colour code. */
  private static final Pattern MARKUP =
      Pattern.compile("</?[a-z]++(?: [^<>]*+)?>|&[a-z]++;|\\e\\[[\\d;]*+[A-Za-z]");

  /** {@code nofiles=64} or {@code LimitNOFILE: "64"}. */
  private static final Pattern ENTRY =
      Pattern.compile("(?<name>[\\w -]++)[=:][ \"'+-]*+(?i:\\d|unl|inf)");

  /** {@code **nofile=64**}, {@code 1. `core`: 0} or {@code - Ulimit=core=0} */
  private static final Pattern MARKED_ENTRY =
      Pattern.compile(
          "(?i)\\P{L}*+(?:default-?)?(?:ulimit\\W++)?"
              + "(?<name>(?:rlimit_)?[a-z]++)[^\\p{Alnum}=:]*+[=:]\\P{Alnum}*+(?<value>.*+)");

  /** {@code ulimits:} or {@code - ulimits: {core: 0}}, which start a block of Compose. */
  private static final Pattern MARKED_BLOCK = Pattern.compile("\\P{L}*+ulimits\\P{Alnum}*?:");

  /** {@code LimitNOFILE=}, {@code `Ulimit`=} or {@code --ulimit}, but not {@code LimitBurst=}. */
  private static final Pattern MARKED_LIMIT_KEY =
      Pattern.compile("(?:Limit[A-Z]{2}[A-Za-z]{0,20}+|Ulimit)[^\\p{Alnum}=:]*+[=:]|--ulimit");

  private static final List<String> ROW_LABELS = ProcRow.labels();

  private SkippedText() {}

  /**
   * Whether the text states a limit in any of the ways below, or has a key of systemd's for one.
   */
  static boolean mentionsLimit(String text) {
    return startsWithLimit(text) || holdsRow(text) || MARKED_LIMIT_KEY.matcher(plain(text)).find();
  }

  /** Whether an entry or a block of Compose starts the text, after any marks. */
  static boolean startsWithLimit(String text) {
    String plain = plain(text);
    Matcher entry = MARKED_ENTRY.matcher(plain);
    if (entry.lookingAt() && LimitText.startsLikeValue(entry.group("value"))) {
      String name = entry.group("name");
      return Spellings.find(name).isPresent() && !UnitSyntax.isLookalike(name);
    }
    return MARKED_BLOCK.matcher(plain).lookingAt();
  }

  /** Whether an entry with no marks starts the text. Its name may be misspelt. */
  static boolean startsWithNearEntry(String text) {
    Matcher entry = ENTRY.matcher(text);
    return entry.lookingAt() && ResourceNames.resembles(entry.group("name").strip());
  }

  /** Whether a label of /proc/PID/limits is followed by two values, whatever is around them. */
  static boolean holdsRow(String text) {
    String words =
        MARKUP
            .matcher(text)
            .replaceAll(" ")
            .replaceAll("\\P{Alnum}++", " ")
            .toLowerCase(Locale.ROOT);
    for (String label : ROW_LABELS) {
      String[] sides = words.split("max " + label + " ", -1);
      for (int i = 1; i < sides.length; i++) {
        if (countValues(sides[i]) >= 2) {
          return true;
        }
      }
    }
    return false;
  }

  private static long countValues(String words) {
    // What follows is the rest of a command, as in: grep 'Max open files' /proc/1/limits 2>&1
    return Stream.of(words.split(" "))
        .takeWhile(word -> !word.equals("proc"))
        .filter(LimitText::startsLikeValue)
        .count();
  }

  private static String plain(String text) {
    return MARKUP.matcher(text).replaceAll("");
  }
}
