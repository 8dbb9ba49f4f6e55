package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Spellings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a systemd or Quadlet unit, its drop-ins, system.conf, or lines cut from one of these:
 *
 * <pre>
 * [Container]
 * Ulimit=nofile=4096:4096
 *
 * [Service]
 * Restart=always
 * LimitMEMLOCK=64M:infinity
 * </pre>
 */
final class SystemdUnitReader {
  private static final String SERVICE = "Service";
  private static final String MANAGER = "Manager";
  private static final String CONTAINER = "Container";

  /** Such keys and sections belong to other programs, and systemd skips them. */
  private static final String FOREIGN_PREFIX = "X-";

  private static final String SETS_NO_LIMIT =
      "sets no limit; write Limit...= under [Service], DefaultLimit...= under [Manager], or"
          + " Ulimit= under [Container]";

  private final Map<Resource, Limit> unitLimits = new EnumMap<>(Resource.class);
  private final QuadletLimits containerLimits = new QuadletLimits();

  /** Empty before the first header. */
  private Optional<String> section = Optional.empty();

  /** The section whose limits have been read. It tells a service from its socket. */
  private Optional<String> sectionOfLimits = Optional.empty();

  private SystemdUnitReader() {}

  static Map<Resource, Limit> read(List<Line> lines) {
    SystemdUnitReader reader = new SystemdUnitReader();
    for (Line line : UnitSyntax.joinContinuations(lines)) {
      reader.readLine(line);
    }
    // The container inherits the service's limits, and Podman then sets its own.
    Map<Resource, Limit> limits = new EnumMap<>(reader.unitLimits);
    limits.putAll(reader.containerLimits.limits());
    return limits;
  }

  private void readLine(Line line) {
    String text = line.content();
    Optional<String> header = UnitSyntax.header(line);
    if (header.isPresent()) {
      enterSection(line, header.get());
    } else if (text.startsWith("[")) {
      throw noLineOfAUnit(line);
    } else if (!text.isEmpty() && !isForeign(text)) {
      readSetting(UnitLine.of(line));
    }
  }

  private void enterSection(Line line, String name) {
    if (SkippedText.mentionsLimit(name)) {
      throw noLineOfAUnit(line);
    }
    if (section.isEmpty() && hasLimits()) {
      throw line.refusal(
          line.content(), "follows limits that are in no section; write it above them");
    }
    section = Optional.of(name);
  }

  private boolean isForeign(String text) {
    return section.isPresent()
        && (section.get().startsWith(FOREIGN_PREFIX) || text.startsWith(FOREIGN_PREFIX));
  }

  private void readSetting(UnitLine setting) {
    Line line = setting.line();
    if (QuadletLimits.isUlimit(setting) && section.orElse(CONTAINER).equals(CONTAINER)) {
      requireOneUnit(setting, SERVICE); // A container's limits count as those of its service.
      containerLimits.add(setting);
    } else if (UnitSyntax.isMeantAsLimit(setting.key())) {
      requireNoMarks(setting);
      readLimit(setting);
    } else if (section.isEmpty() && !looksLikeSystemds(setting)) {
      // Under a header, systemd skips stray lines. Under none, one may be an entry gone wrong.
      throw noLineOfAUnit(line);
    } else if (!setting.isWellFormed() && SkippedText.mentionsLimit(line.text())) {
      throw noLineOfAUnit(line);
    } else {
      QuadletLimits.refuseUlimitFlag(setting);
    }
  }

  /** For {@code > LimitCORE=0}, the fault is the mark and not the key or its section. */
  private static void requireNoMarks(UnitLine setting) {
    if (!setting.key().matches("[\\w -]++") && !setting.assignsLimit()) {
      throw noLineOfAUnit(setting.line());
    }
  }

  private static boolean looksLikeSystemds(UnitLine setting) {
    return setting.value().isPresent()
        && UnitSyntax.startsLikeKey(setting.key())
        && setting.key().matches("\\w++");
  }

  private void readLimit(UnitLine setting) {
    Line line = setting.line();
    String keysSection = section.orElse(setting.isDefault() ? MANAGER : SERVICE);
    boolean isInPlace =
        setting.isDefault()
            ? keysSection.equals(MANAGER)
            : UnitSyntax.EXEC_SECTIONS.contains(keysSection);
    boolean isSystemdsKey =
        setting.assignsLimit() && (section.isPresent() || looksLikeSystemds(setting));
    if (!isSystemdsKey || !isInPlace) {
      throw line.refusal(setting.key(), SETS_NO_LIMIT);
    }
    requireOneUnit(setting, keysSection);
    refuseHalfALimit(setting);
    Resource resource = line.resource(setting.keyWithoutDefault());
    String value = setting.value().orElseThrow();
    if (!value.isEmpty()) { // systemd ignores an empty value, so an earlier one stays.
      unitLimits.put(resource, line.limit(resource, NiceRules.withoutSigns(resource, value)));
    }
  }

  /** "systemctl show" prints keys such as LimitNOFILESoft, but a unit has none. */
  private static void refuseHalfALimit(UnitLine setting) {
    String whole = setting.key().replaceFirst("(?i)(soft|hard)$", "");
    if (!whole.equals(setting.key())
        && Spellings.find(whole.replaceFirst("^Default", "")).isPresent()) {
      throw setting
          .line()
          .refusal(setting.key(), "is no key of a unit; write " + whole + "=soft:hard");
    }
  }

  private void requireOneUnit(UnitLine setting, String keysSection) {
    if (hasLimits() && !sectionOfLimits.equals(Optional.of(keysSection))) {
      String fault = "is not in the section of the limits above; write those of one unit";
      throw setting.line().refusal(setting.key(), fault);
    }
    sectionOfLimits = Optional.of(keysSection);
  }

  private boolean hasLimits() {
    return !unitLimits.isEmpty() || !containerLimits.limits().isEmpty();
  }

  private static IllegalArgumentException noLineOfAUnit(Line line) {
    return line.refusal(
        line.text().strip(),
        "is no line of a systemd unit; write Key=value or [Section], with nothing around it");
  }
}
