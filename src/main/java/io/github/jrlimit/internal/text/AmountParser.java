package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.Resource.Unit;
import io.github.jrlimit.internal.base.UserText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one soft or hard value. A refusal gives the cause and a spelling that works. */
final class AmountParser {
  /** Far more than any value needs, and it bounds the work on each. */
  private static final int MAX_LENGTH = 100;

  private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);
  private static final Set<String> UNLIMITED = Set.of("unlimited", "infinity", "inf", "-1");
  private static final Pattern TERM =
      Pattern.compile("(\\d++(?:_\\d++)*+(?:\\.\\d++)?) *+(\\p{L}*+) *+");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([,.' ’])\\d{3}(\\1\\d{3})*");

  private final Resource resource;
  private final Unit unit;

  AmountParser(Resource resource) {
    this.resource = resource;
    this.unit = resource.unit();
  }

  OptionalLong parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw refusal("the value is too long", examples());
    }
    if (resource == Resource.NICE && text.matches("[+-]\\d{1,2}")) {
      int nice = Math.clamp(Integer.parseInt(text), -20, 19);
      throw refusal(
          "a sign marks a nice value to systemd, but the limit is 20 minus nice",
          (20 - nice) + " to allow nice " + nice + ", or unlimited");
    }
    if (UNLIMITED.contains(text.toLowerCase(Locale.ROOT))) {
      return OptionalLong.empty();
    }
    if (text.startsWith("-")) {
      throw refusal("a limit cannot be negative", "0 or more, or unlimited");
    }
    if (GROUPED.matcher(text).matches()) {
      throw refusal(
          "a separator between digits may mark thousands or something else",
          text.replaceAll("\\D", "") + " if it marks thousands");
    }
    boolean plus = text.startsWith("+") && resource != Resource.NICE;
    return OptionalLong.of(whole(sum(plus ? text.substring(1) : text)));
  }

  /** Adds up terms: a time such as 1h30min has several, and anything else has one. */
  private BigDecimal sum(String text) {
    if (text.regionMatches(true, 0, "0x", 0, 2)) {
      throw refusal("tools disagree on hexadecimal", "the number in decimal");
    }
    if (text.contains(",")) {
      throw refusal("a comma may mark thousands or decimals", examples());
    }
    BigDecimal sum = BigDecimal.ZERO;
    Matcher term = TERM.matcher(text);
    int start = 0;
    do {
      if (!term.region(start, text.length()).lookingAt() || (start > 0 && !isTime())) {
        throw refusal("this is not " + kind(), examples());
      }
      String number = term.group(1).replace("_", "");
      String suffix = term.group(2);
      if (suffix.isEmpty() && isTime() && (start > 0 || term.end() < text.length())) {
        throw refusal(number + " has no unit, and each part of a time needs one", examples());
      }
      sum = sum.add(number(number, suffix).multiply(scale(number, suffix)));
      start = term.end();
    } while (start < text.length());
    return sum;
  }

  private BigDecimal number(String number, String suffix) {
    BigDecimal value = new BigDecimal(number);
    if (number.matches("0\\d.*")) {
      throw refusal("a leading zero means octal to some tools", value.toPlainString() + suffix);
    }
    if (number.contains(".") && suffix.isEmpty() && !isTime()) {
      throw refusal("a fraction is not " + kind(), value.toBigInteger().toString());
    }
    return value;
  }

  private BigDecimal scale(String number, String suffix) {
    if (suffix.isEmpty()) {
      return BigDecimal.ONE;
    }
    if (isTime() && suffix.equals("M")) {
      throw refusal("M is months to systemd and minutes to login.conf", number + "min for minutes");
    }
    if (unit == Unit.BYTES && suffix.equals("b")) {
      throw refusal("b is 512-byte blocks to login.conf", number + " for bytes");
    }
    if (unit == Unit.BYTES && suffix.matches("(?i)[kmgtpe]b")) {
      throw refusal(
          suffix + " is ambiguous: a power of 1000 to some tools and of 1024 to others",
          number + Character.toUpperCase(suffix.charAt(0)) + " for the power of 1024");
    }
    if (unit == Unit.COUNT && suffix.equalsIgnoreCase("k")) {
      throw refusal(
          "a count takes no suffix, as k may be 1000 or 1024",
          times(number, 1000) + " or " + times(number, 1024));
    }
    return Scale.find(unit, suffix)
        .orElseThrow(
            () -> refusal(UserText.quote(suffix) + " is not a unit of " + kind(), examples()))
        .in(unit);
  }

  /** A time is rounded up, so that it never becomes 0 by accident. A size must be exact. */
  private long whole(BigDecimal amount) {
    BigDecimal whole = amount.setScale(0, RoundingMode.CEILING);
    if (whole.compareTo(LARGEST) > 0) {
      throw refusal("the value is too large", "at most " + LARGEST + ", or unlimited");
    }
    if (!isTime() && whole.compareTo(amount) != 0) {
      throw refusal("this is not a whole number of bytes", whole.toPlainString());
    }
    return whole.longValue();
  }

  private boolean isTime() {
    return unit == Unit.SECONDS || unit == Unit.MICROSECONDS;
  }

  private String kind() {
    return switch (unit) {
      case BYTES -> "a size";
      case SECONDS, MICROSECONDS -> "a time";
      case COUNT -> "a count";
      case PRIORITY -> "a priority";
    };
  }

  private String examples() {
    return switch (unit) {
      case BYTES -> "a value like 4096, 8M, 1.5G or unlimited";
      case SECONDS, MICROSECONDS -> "a value like 90s, 1.5h, 1h30min or unlimited";
      case COUNT, PRIORITY -> "a whole number, or unlimited";
    };
  }

  private static String times(String number, int factor) {
    return new BigDecimal(number).multiply(BigDecimal.valueOf(factor)).toBigInteger().toString();
  }

  private static IllegalArgumentException refusal(String cause, String cure) {
    return new IllegalArgumentException(cause + "; write " + cure);
  }
}
