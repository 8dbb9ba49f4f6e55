package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gathers the limits of a text that may repeat itself, but not disagree. */
final class LimitCollector {
  // An EnumMap gets its keys by reflection, which takes a new JVM several milliseconds.
  private final Map<Resource, Limit> limits = new HashMap<>();
  private final Map<Resource, Line> firstLines = new HashMap<>();

  void add(Line line, Resource resource, String value) {
    Limit limit = line.limit(resource, value);
    if (!limits.containsKey(resource)) {
      limits.put(resource, limit);
      firstLines.put(resource, line);
    } else if (!limits.get(resource).equals(limit)) {
      throw line.refusal(
          "%s is given twice: as %s here and as %s on line %s; keep one"
              .formatted(resource, limit, limits.get(resource), firstLines.get(resource).number()));
    }
  }

  /** In enum order. */
  Map<Resource, Limit> limits() {
    Map<Resource, Limit> ordered = new LinkedHashMap<>();
    for (Resource resource : Resource.values()) {
      if (limits.containsKey(resource)) {
        ordered.put(resource, limits.get(resource));
      }
    }
    return ordered;
  }
}
