package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.List;
import java.util.Map;

/**
 * Reads entries, as people write them in a setting, a command line or a properties file:
 *
 * <pre>
 * nofile=1024:4096, core=0
 * --ulimit memlock=-1 --stack=8M
 * cpu: 1h 30min
 * </pre>
 */
final class EntriesReader {
  private static final String NO_KNOWN_FORMAT =
      "is in none of the formats that are read: name=value entries, a systemd or Quadlet unit, the"
          + " output of systemctl show, one ulimits: block of Compose, and /proc/PID/limits;"
          + " write name=soft:hard with units, as in stack=8M:unlimited"
          + " (limits.conf counts in KiB and minutes, and ulimit in a shell's units)";

  private EntriesReader() {}

  static Map<Resource, Limit> read(List<Line> lines) {
    LimitCollector collector = new LimitCollector();
    for (Entry entry : EntrySplitter.split(lines)) {
      Line line = entry.line();
      if (!entry.namesLimit() && !entry.hasShapeOfLimit()) {
        throw line.refusal(line.text().strip(), NO_KNOWN_FORMAT);
      }
      if (entry.value().contains("=")) {
        throw line.refusal(entry.value(), "holds a second \"=\"; write a comma between entries");
      }
      collector.add(line, entry.resource(), entry.value());
    }
    return collector.limits();
  }
}
