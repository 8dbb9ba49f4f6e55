package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.util.List;
import java.util.Map;

/** A way to write several limits. Each has one reader, whose Javadoc shows a sample. */
public enum Format {
  ENTRIES,
  SYSTEMD_UNIT,
  SYSTEMCTL_SHOW,
  COMPOSE,
  PROC_FILE;

  /** The limits that the lines state, in enum order. */
  public Map<Resource, Limit> read(List<Line> lines) {
    return switch (this) {
      case ENTRIES -> EntriesReader.read(lines);
      case SYSTEMD_UNIT -> SystemdUnitReader.read(lines);
      case SYSTEMCTL_SHOW -> SystemctlShowReader.read(lines);
      case COMPOSE -> ComposeReader.read(lines);
      case PROC_FILE -> ProcFileReader.read(lines);
    };
  }
}
