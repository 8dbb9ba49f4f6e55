package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A unit that may follow a number.
 *
 * @param size in bytes, or in microseconds
 * @param brief how it is written for a program
 * @param readable how it is written for a person
 * @param spellings every way to write it, in lower case
 */
record Scale(long size, String brief, String readable, List<String> spellings) {
  private static final long SECOND = 1_000_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;

  private static final List<Scale> SIZES =
      List.of(
          new Scale(1, "", "B", List.of("b", "byte", "bytes")),
          new Scale(1L << 10, "K", "KiB", List.of("k", "ki", "kib")),
          new Scale(1L << 20, "M", "MiB", List.of("m", "mi", "mib")),
          new Scale(1L << 30, "G", "GiB", List.of("g", "gi", "gib")),
          new Scale(1L << 40, "T", "TiB", List.of("t", "ti", "tib")),
          new Scale(1L << 50, "P", "PiB", List.of("p", "pi", "pib")),
          new Scale(1L << 60, "E", "EiB", List.of("e", "ei", "eib")));

  private static final List<Scale> TIMES =
      List.of(
          // The micro sign and the Greek mu are two characters.
          new Scale(1, "us", "us", List.of("us", "usec", "µs", "μs")),
          new Scale(1000, "ms", "ms", List.of("ms", "msec")),
          new Scale(SECOND, "s", "s", List.of("s", "sec", "secs", "second", "seconds")),
          new Scale(MINUTE, "m", "min", List.of("m", "min", "mins", "minute", "minutes")),
          new Scale(HOUR, "h", "h", List.of("h", "hr", "hrs", "hour", "hours")),
          new Scale(DAY, "d", "d", List.of("d", "day", "days")),
          new Scale(7 * DAY, "w", "w", List.of("w", "week", "weeks")));

  /** The scales that a unit can be written in, smallest first. */
  static List<Scale> of(Unit unit) {
    return switch (unit) {
      case BYTES -> SIZES;
      case SECONDS, MICROSECONDS -> TIMES;
      case COUNT, PRIORITY -> List.of();
    };
  }

  static Optional<Scale> find(Unit unit, String spelling) {
    String wanted = spelling.toLowerCase(Locale.ROOT);
    for (Scale scale : of(unit)) {
      if (scale.spellings.contains(wanted)) {
        return Optional.of(scale);
      }
    }
    return Optional.empty();
  }

  /** How many of the resource's own unit make one of this. It is exact. */
  BigDecimal in(Unit unit) {
    BigDecimal amount = BigDecimal.valueOf(size);
    return unit == Unit.SECONDS ? amount.divide(BigDecimal.valueOf(SECOND)) : amount;
  }

  /** The amount in this scale, with up to so many decimals; empty if that is not exact. */
  Optional<String> exactly(long amount, Unit unit, int decimals) {
    BigDecimal whole = BigDecimal.valueOf(amount);
    BigDecimal scaled = whole.divide(in(unit), decimals, RoundingMode.DOWN);
    if (scaled.multiply(in(unit)).compareTo(whole) != 0) {
      return Optional.empty();
    }
    return Optional.of(scaled.stripTrailingZeros().toPlainString());
  }
}
