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

  private static final List<Scale> SIZES =
      List.of(
          new Scale(1, "", "B", List.of("b", "byte", "bytes")),
          binary(1, "K"),
          binary(2, "M"),
          binary(3, "G"),
          binary(4, "T"),
          binary(5, "P"),
          binary(6, "E"));

  private static final List<Scale> TIMES =
      List.of(
          time(1, "us", "us", "usec", "µs", "μs"),
          time(1000, "ms", "ms", "msec"),
          time(SECOND, "s", "s", "sec", "secs", "second", "seconds"),
          time(60 * SECOND, "m", "min", "m", "mins", "minute", "minutes"),
          time(3600 * SECOND, "h", "h", "hr", "hrs", "hour", "hours"),
          time(24 * 3600 * SECOND, "d", "d", "day", "days"),
          time(7 * 24 * 3600 * SECOND, "w", "w", "week", "weeks"));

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
    return of(unit).stream().filter(scale -> scale.spellings.contains(wanted)).findFirst();
  }

  /** How many of the resource's own unit make one of this. It is exact. */
  BigDecimal in(Unit unit) {
    return BigDecimal.valueOf(size)
        .divide(BigDecimal.valueOf(unit == Unit.SECONDS ? SECOND : 1))
        .stripTrailingZeros();
  }

  /** The amount in this scale, with up to so many decimals; empty if that is not exact. */
  Optional<String> exactly(long amount, Unit unit, int decimals) {
    BigDecimal whole = BigDecimal.valueOf(amount);
    BigDecimal scaled = whole.divide(in(unit), decimals, RoundingMode.DOWN);
    return scaled.multiply(in(unit)).compareTo(whole) == 0
        ? Optional.of(scaled.stripTrailingZeros().toPlainString())
        : Optional.empty();
  }

  private static Scale binary(int power, String letter) {
    String lower = letter.toLowerCase(Locale.ROOT);
    return new Scale(
        1L << (10 * power), letter, letter + "iB", List.of(lower, lower + "i", lower + "ib"));
  }

  private static Scale time(long micros, String brief, String... spellings) {
    return new Scale(micros, brief, spellings[0], List.of(spellings));
  }
}
