package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.text.LimitText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads the output of {@code systemctl show}, in which the plain key is the hard limit alone:
 *
 * <pre>
 * LimitNOFILE=524288
 * LimitNOFILESoft=1024
 * Nice=0
 * </pre>
 */
final class SystemctlShowReader {
  private static final String SOFT_SUFFIX = "Soft";

  /** {@code LimitNOFILESoft=} */
  private static final Pattern SOFT_KEY = Pattern.compile("(?:Default)?Limit[A-Z]+Soft *+=");

  /** RLIM_INFINITY, which old releases of systemctl print as a number. */
  private static final String ALL_ONES = Long.toUnsignedString(-1);

  /** By key, in the order of the text. */
  private final Map<String, UnitLine> settings = new LinkedHashMap<>();

  private SystemctlShowReader() {}

  static boolean recognizes(List<Line> lines) {
    return lines.stream().anyMatch(line -> SOFT_KEY.matcher(line.content()).lookingAt())
        && lines.stream().noneMatch(line -> UnitSyntax.header(line).isPresent());
  }

  static Map<Resource, Limit> read(List<Line> lines) {
    SystemctlShowReader reader = new SystemctlShowReader();
    for (Line line : lines) {
      reader.readLine(line);
    }
    return reader.pairSoftWithHard();
  }

  private void readLine(Line line) {
    UnitLine setting = UnitLine.of(line);
    if (setting.isWellFormed() && setting.assignsLimit()) {
      keep(setting);
    } else if (mustNotBeSkipped(setting)) {
      throw line.refusal(
          line.text().strip(), "is no line of systemctl show; write each as systemctl does");
    }
  }

  private static boolean mustNotBeSkipped(UnitLine setting) {
    if (setting.isWellFormed()) {
      return UnitSyntax.isMeantAsLimit(setting.key());
    }
    Line line = setting.line();
    if (line.content().isEmpty()) {
      return false; // A comment.
    }
    return SkippedText.startsWithNearEntry(line.content())
        || SkippedText.mentionsLimit(line.text());
  }

  private void keep(UnitLine setting) {
    Limit limit = limit(setting); // Read now, so that a wrong value is refused with its own line.
    settings.putIfAbsent(setting.key(), setting);
    UnitLine first = settings.get(setting.key());
    if (!limit(first).equals(limit)) {
      String fault = "has another value on line %s; write the output for one unit";
      throw setting.line().refusal(setting.key(), fault.formatted(first.line().number()));
    }
  }

  private Map<Resource, Limit> pairSoftWithHard() {
    LimitCollector collector = new LimitCollector();
    for (UnitLine setting : settings.values()) {
      String hardKey = withoutSoft(setting.key());
      String soft = partner(setting, hardKey + SOFT_SUFFIX);
      String hard = partner(setting, hardKey);
      collector.add(setting.line(), resource(setting), soft + ":" + hard);
    }
    return collector.limits();
  }

  /** The value of a key without which the setting is half a limit. */
  private String partner(UnitLine setting, String key) {
    if (!settings.containsKey(key)) {
      throw setting.line().refusal(setting.key(), "is half a limit; write " + key + "= too");
    }
    return value(settings.get(key));
  }

  private static Limit limit(UnitLine setting) {
    return setting.line().limit(resource(setting), value(setting));
  }

  private static Resource resource(UnitLine setting) {
    return setting.line().resource(withoutSoft(setting.keyWithoutDefault()));
  }

  private static String value(UnitLine setting) {
    String value = setting.value().orElseThrow();
    return value.equals(ALL_ONES) ? "infinity" : LimitText.clampUnsigned(value);
  }

  private static String withoutSoft(String key) {
    return key.endsWith(SOFT_SUFFIX) ? key.substring(0, key.length() - SOFT_SUFFIX.length()) : key;
  }
}
