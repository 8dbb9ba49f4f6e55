package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The limits of a Quadlet container; see podman-systemd.unit(5). Quadlet hands each value of {@code
 * Ulimit=nofile=4096:4096} to Podman as a {@code --ulimit} flag.
 */
final class QuadletLimits {
  /**
   * {@code --ulimit=nofile=64}, but not {@code --ulimit host}, which keeps the service's limits.
   */
  private static final Pattern ULIMIT_FLAG = Pattern.compile("--ulimit\\b(?![ =\"']++host\\b)");

  private final Map<Resource, Limit> limits = new EnumMap<>(Resource.class);

  static boolean isUlimit(UnitLine setting) {
    return setting.key().equals("Ulimit") && setting.value().isPresent();
  }

  /** Reading the flag would take all of Podman's command line, so the key is asked for. */
  static void refuseUlimitFlag(UnitLine setting) {
    Line line = setting.line();
    if (setting.key().equals("PodmanArgs") && ULIMIT_FLAG.matcher(line.text()).find()) {
      throw line.refusal(
          line.text().strip(),
          "has a --ulimit flag, which is not read; write Ulimit=name=soft:hard under [Container]");
    }
  }

  /** An empty value clears those before it. Of two limits for a resource, Podman takes the last. */
  void add(UnitLine ulimit) {
    Line line = ulimit.line();
    String value = ulimit.value().orElseThrow();
    if (value.isEmpty()) {
      limits.clear();
      return;
    }
    for (String entry : value.split(",(?!\\d)", -1)) { // The comma of 1,024 parts nothing.
      String[] sides = entry.split("=", 2);
      if (sides.length < 2) {
        throw line.refusal(entry, "states no limit; write Ulimit=name=soft:hard");
      }
      Resource resource = line.resource(sides[0]);
      limits.put(resource, line.limit(resource, sides[1]));
    }
  }

  Map<Resource, Limit> limits() {
    return limits;
  }
}
