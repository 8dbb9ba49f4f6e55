package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Resource;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The rules for the word Nice. In entries it names a limit. In a unit, {@code Nice=} is a setting
 * that is no limit, and {@code LimitNICE=} may take a nice value, which has a sign. Released texts
 * depend on each row:
 *
 * <pre>
 * Text                     Read as   Result
 *
 * Nice=5                   entries   NICE 5
 *
 * Nice=5, LimitCORE=0      entries   NICE 5, CORE 0: no unit has two keys on a line
 *
 * Nice=5                   entries   CORE 0: alone on its line, and beside a key of systemd's,
 * LimitCORE=0                        Nice= is the setting
 *
 * [Service]                a unit    no limit
 * Nice=-5
 *
 * LimitNICE=-5             a unit    NICE 25
 * </pre>
 *
 * <p>It is on the start-up path of a program, so a pattern is compiled only where it may match.
 */
final class NiceRules {
  static final String KEY = "Nice";

  /** {@code LimitNOFILE=64} */
  private static final String LIMIT_KEY = "(?s)Limit\\w++ *+=.*+";

  /** {@code Nice=-5} or {@code Nice = "5"} */
  private static final String SETTING = "Nice *+=[ \"'+-]*+\\d++[\"']?";

  /** {@code 30} or {@code unlimited} */
  private static final String UNSIGNED_PRIORITY = "(?i)\\d++(?:_\\d++)*+|unlimited|infinity|inf";

  /** A nice value from -20 to +19, as one side of {@code +5:-10}. */
  private static final String NICE_VALUE = "(?<=^|[: ])(?<nice>[+-]1?\\d|-20)(?=[: ]|\\z)";

  private NiceRules() {}

  /** The lines on which Nice= is systemd's setting, though they could pass for entries. */
  static List<Line> settingsAmong(List<Line> lines) {
    List<Line> settings = new ArrayList<>();
    for (Line line : lines) {
      if (line.content().startsWith(KEY) && line.content().matches(SETTING)) {
        settings.add(line);
      }
    }
    if (settings.isEmpty()) {
      return settings;
    }
    return lines.stream().anyMatch(line -> line.content().matches(LIMIT_KEY))
        ? settings
        : List.of();
  }

  /** Whether a value of Nice= is one that only the setting can have, and not the limit. */
  static boolean isValueOfSetting(String value) {
    return !Stream.of(value.split(":", 2))
        .allMatch(side -> side.strip().matches(UNSIGNED_PRIORITY));
  }

  /** Whether it is a value for the limit that only a unit may give. */
  static boolean hasSign(Resource resource, String value) {
    return resource == Resource.NICE && (value.contains("+") || value.contains("-"));
  }

  /** In a unit, a number with a sign is a nice value, and the limit is 20 minus that. */
  static String withoutSigns(Resource resource, String value) {
    if (!hasSign(resource, value)) {
      return value;
    }
    return Pattern.compile(NICE_VALUE)
        .matcher(value)
        .replaceAll(match -> Integer.toString(20 - Integer.parseInt(match.group("nice"))));
  }
}
