package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.internal.base.UserText;
import java.util.Locale;
import java.util.Optional;

/**
 * A line as systemd sees it: {@code LimitNOFILE=1024}.
 *
 * @param key the whole line, if that has no equals sign
 * @param value absent if the line has no equals sign, and the empty string if nothing follows it
 */
record UnitLine(Line line, String key, Optional<String> value) {
  private static final String DEFAULT_PREFIX = "Default";

  static UnitLine of(Line line) {
    String[] sides = line.content().split("=", 2);
    Optional<String> value = sides.length == 2 ? Optional.of(sides[1]) : Optional.empty();
    return new UnitLine(line, sides[0].strip(), value.map(UserText::unquote));
  }

  /** False for a line that systemd would warn of, such as prose or {@code **User=app**}. */
  boolean isWellFormed() {
    return value.isPresent() && key.matches("[A-Za-z][A-Za-z0-9]*+");
  }

  /** Whether it is the manager's default for all units, as {@code DefaultLimitCORE} is. */
  boolean isDefault() {
    return key.startsWith(DEFAULT_PREFIX);
  }

  String keyWithoutDefault() {
    return isDefault() ? key.substring(DEFAULT_PREFIX.length()) : key;
  }

  /** Whether it assigns to {@code Limit...} or {@code DefaultLimit...}. */
  boolean assignsLimit() {
    return value.isPresent() && keyWithoutDefault().toLowerCase(Locale.ROOT).startsWith("limit");
  }
}
