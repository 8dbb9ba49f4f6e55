package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Detects the format of a text from its shape, so that a fault is reported by the reader that was
 * meant. The order of the questions decides what released texts mean, and must not change.
 *
 * <p>Entries and units overlap. A text that is all limit keys and headers is entries, unless it
 * does what only a unit may, such as assign twice. So it may join the limits of two sections, which
 * the reader of units refuses: 0.1.0 accepted that. {@link NiceRules} has the other overlap.
 */
public final class FormatDetector {
  private FormatDetector() {}

  public static Format detect(List<Line> lines) {
    List<Entry> entries = EntrySplitter.split(lines);
    // The usual text at start-up is settled here, before any other format's classes are loaded.
    if (allNameLimits(entries)) {
      boolean isUnit = allHaveSystemdKeys(entries) && needsSystemdRules(entries, lines);
      return isUnit ? Format.SYSTEMD_UNIT : Format.ENTRIES;
    }
    if (SystemctlShowReader.recognizes(lines)) {
      return Format.SYSTEMCTL_SHOW;
    }
    if (UnitSyntax.hasClearSign(lines)) {
      return areMisspeltEntries(entries) ? Format.ENTRIES : Format.SYSTEMD_UNIT;
    }
    if (ProcFileReader.recognizes(lines)) {
      return Format.PROC_FILE;
    }
    if (ComposeReader.recognizes(lines)) {
      return Format.COMPOSE;
    }
    if (UnitSyntax.hasRareHeader(lines)) {
      return Format.SYSTEMD_UNIT;
    }
    // The reader of entries tells a misspelt name from a text that has none of the formats.
    return Format.ENTRIES;
  }

  private static boolean allNameLimits(List<Entry> entries) {
    for (Entry entry : entries) {
      if (!entry.namesLimit()) {
        return false;
      }
    }
    return true;
  }

  private static boolean allHaveSystemdKeys(List<Entry> entries) {
    for (Entry entry : entries) {
      if (!entry.hasLimitPrefix() && !entry.name().equals(NiceRules.KEY)) {
        return false;
      }
    }
    return true;
  }

  /**
   * A line such as {@code LimitNOFILE=64} is both an entry and a line of a unit. Such lines are
   * read as entries, unless they do something that only a unit may do.
   */
  private static boolean needsSystemdRules(List<Entry> entries, List<Line> lines) {
    if (!UnitSyntax.hasClearSign(lines)) {
      return false;
    }
    return entries.stream().anyMatch(FormatDetector::hasSystemdOnlyValue) || reassigns(entries);
  }

  private static boolean hasSystemdOnlyValue(Entry entry) {
    String value = UserText.unquote(entry.value());
    if (entry.name().equals(NiceRules.KEY)) {
      return NiceRules.isValueOfSetting(value);
    }
    boolean isContinued = value.contains("\\");
    return value.isEmpty() || isContinued || NiceRules.hasSign(entry.resource(), value);
  }

  /** A value that cannot be read is refused here, as it is wrong in both formats. */
  private static boolean reassigns(List<Entry> entries) {
    Map<Resource, Limit> firstLimits = new EnumMap<>(Resource.class);
    for (Entry entry : entries) {
      Limit limit = entry.line().limit(entry.resource(), entry.value());
      firstLimits.putIfAbsent(entry.resource(), limit);
      if (!firstLimits.get(entry.resource()).equals(limit)) {
        return true;
      }
    }
    return false;
  }

  /** Whether all that is wrong, for entries, is a name that is no key of systemd's either. */
  private static boolean areMisspeltEntries(List<Entry> entries) {
    return entries.stream()
        .filter(entry -> !entry.namesLimit())
        .allMatch(entry -> entry.hasShapeOfLimit() && !UnitSyntax.startsLikeKey(entry.name()));
  }
}
