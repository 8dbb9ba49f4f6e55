package io.github.jrlimit.internal.base;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Writes a number of bytes for people. */
public final class ByteSizes {
  /** Each is 1024 times the one before. */
  private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

  private ByteSizes() {}

  /** The size in the largest unit that it fills, to one decimal: "41.3 MiB", "512 B" or "0". */
  public static String rounded(long bytes) {
    for (int power = UNITS.size() - 1; power >= 0; power--) {
      long unit = 1L << (10 * power);
      if (bytes >= unit) {
        BigDecimal number =
            BigDecimal.valueOf(bytes).divide(BigDecimal.valueOf(unit), 1, RoundingMode.HALF_UP);
        return number.stripTrailingZeros().toPlainString() + " " + UNITS.get(power);
      }
    }
    return Long.toString(bytes);
  }
}
