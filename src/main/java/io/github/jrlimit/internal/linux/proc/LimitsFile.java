package io.github.jrlimit.internal.linux.proc;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.RawLimit;
import java.io.File;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Reads {@code /proc/PID/limits}, which anyone may. It has a heading, and then a row for each
 * resource, in the order of their numbers: proc_pid_limits in fs/proc/base.c.
 *
 * <pre>
 * Limit                     Soft Limit           Hard Limit           Units
 * Max cpu time              7                    unlimited            seconds
 * </pre>
 *
 * <p>Unlike the reader of rows that people paste, this keeps each value bit for bit.
 */
public final class LimitsFile {
  private static final int SOFT_COLUMN = 26;

  private LimitsFile() {}

  /** The limit of each resource that has a row; none if the file cannot be read. */
  public static Map<Resource, RawLimit> read(File file, Abi abi) {
    List<String> lines = KernelFiles.lines(KernelFiles.read(file).orElse(""));
    Map<Resource, RawLimit> limits = new EnumMap<>(Resource.class);
    for (Resource resource : Resource.values()) {
      OptionalInt number = abi.number(resource);
      if (number.isPresent() && number.getAsInt() + 1 < lines.size()) {
        String row = lines.get(number.getAsInt() + 1);
        List<String> values = KernelFiles.words(row.substring(SOFT_COLUMN));
        limits.put(resource, new RawLimit(parse(values.get(0), abi), parse(values.get(1), abi)));
      }
    }
    return limits;
  }

  private static long parse(String value, Abi abi) {
    return value.equals("unlimited") ? abi.infinity() : Long.parseUnsignedLong(value);
  }
}
