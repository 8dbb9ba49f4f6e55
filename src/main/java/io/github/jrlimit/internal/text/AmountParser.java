package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.Resource.Unit;
import io.github.jrlimit.internal.base.UserText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads one soft or hard value. A refusal gives the cause and a spelling that works. */
final class AmountParser {
  /** Far more than any value needs, and it bounds the work on each. */
  private static final int MAX_LENGTH = 100;

  /** Any number of so many digits fits in a long. */
  private static final int SAFE_DIGITS = 18;

  private static final List<String> UNLIMITED = List.of("unlimited", "infinity", "inf", "-1");
  private static final List<String> AMBIGUOUS_SIZES = List.of("kb", "mb", "gb", "tb", "pb", "eb");

  /** {@code 1,024}, {@code 1.024} or {@code 1 048 576}. It is compiled only where it may match. */
  private static final String GROUPED_DIGITS =
      "[1-9]\\d{0,2}(?<separator>[,.' ’])\\d{3}(?:\\k<separator>\\d{3})*";

  private final Resource resource;
  private final Unit unit;

  AmountParser(Resource resource) {
    this.resource = resource;
    this.unit = resource.unit();
  }

  /** The amount in the resource's own unit, or empty for unlimited. */
  OptionalLong parse(String text) {
    if (isPlainNumber(text)) {
      return OptionalLong.of(Long.parseLong(text));
    }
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
    boolean endsInDigit = Character.isDigit(text.charAt(text.length() - 1));
    if (endsInDigit && text.matches(GROUPED_DIGITS)) {
      throw refusal(
          "a separator between digits may mark thousands or something else",
          text.replaceAll("\\D", "") + " if it marks thousands");
    }
    boolean hasPlus = text.startsWith("+") && resource != Resource.NICE;
    return OptionalLong.of(parseUnsigned(hasPlus ? text.substring(1) : text));
  }

  private long parseUnsigned(String text) {
    if (text.startsWith("0x") || text.startsWith("0X")) {
      throw refusal("tools disagree on hexadecimal", "the number in decimal");
    }
    if (text.contains(",")) {
      throw refusal("a comma may mark thousands or decimals", examples());
    }
    Term term = firstTerm(text);
    // A size such as 64M is usual at start-up, and BigDecimal is slow to load in a new JVM.
    boolean isOneTerm = term.rest().isEmpty();
    if (unit == Unit.BYTES
        && isOneTerm
        && isPlainNumber(term.number())
        && !term.suffix().isEmpty()) {
      long number = Long.parseLong(term.number());
      long size = scale(term.number(), term.suffix()).size();
      if (number <= Long.MAX_VALUE / size) {
        return number * size;
      }
    }
    return toWholeNumber(sumOfTerms(term));
  }

  private static boolean isPlainNumber(String text) {
    return Term.isDigits(text) && text.length() <= SAFE_DIGITS && !Term.hasLeadingZero(text);
  }

  /** A time such as 1h30min has several terms, and anything else has one. */
  private BigDecimal sumOfTerms(Term first) {
    Term term = first;
    if (term.rest().isEmpty()) {
      return amount(term);
    }
    if (!isTime()) {
      throw refusal("this is not " + kind(), examples());
    }
    BigDecimal sum = partOfTime(term);
    while (!term.rest().isEmpty()) {
      term = firstTerm(term.rest());
      sum = sum.add(partOfTime(term));
    }
    return sum;
  }

  private Term firstTerm(String text) {
    Optional<Term> term = Term.first(text);
    if (term.isEmpty()) {
      throw refusal("this is not " + kind(), examples());
    }
    return term.get();
  }

  private BigDecimal partOfTime(Term term) {
    if (term.suffix().isEmpty()) {
      throw refusal(term.number() + " has no unit, and each part of a time needs one", examples());
    }
    return amount(term);
  }

  private BigDecimal amount(Term term) {
    BigDecimal number = new BigDecimal(term.number());
    if (Term.hasLeadingZero(term.number())) {
      throw refusal(
          "a leading zero means octal to some tools",
          number.toPlainString() + term.suffix() + " in place of " + term.number() + term.suffix());
    }
    if (!term.suffix().isEmpty()) {
      return number.multiply(scale(term.number(), term.suffix()).in(unit));
    }
    if (term.number().contains(".") && !isTime()) {
      throw refusal("a fraction is not " + kind(), number.toBigInteger().toString());
    }
    return number;
  }

  private Scale scale(String number, String suffix) {
    if (isTime() && suffix.equals("M")) {
      throw refusal(
          "M is months to systemd and minutes to login.conf",
          number + "min in place of " + number + "M, for minutes");
    }
    if (unit == Unit.BYTES && suffix.equals("b")) {
      throw refusal("b is 512-byte blocks to login.conf", number + " for bytes");
    }
    if (unit == Unit.BYTES && AMBIGUOUS_SIZES.contains(suffix.toLowerCase(Locale.ROOT))) {
      throw refusal(
          suffix + " is ambiguous: a power of 1000 to some tools and of 1024 to others",
          number + Character.toUpperCase(suffix.charAt(0)) + " for the power of 1024");
    }
    if (unit == Unit.COUNT && suffix.equalsIgnoreCase("k")) {
      throw refusal(
          "a count takes no suffix, as k may be 1000 or 1024",
          multiply(number, 1000) + " or " + multiply(number, 1024));
    }
    Optional<Scale> scale = Scale.find(unit, suffix);
    if (scale.isEmpty()) {
      throw refusal(UserText.quote(suffix) + " is not a unit of " + kind(), examples());
    }
    return scale.get();
  }

  /** A time is rounded up, so that it never becomes 0 by accident. A size must be exact. */
  private long toWholeNumber(BigDecimal amount) {
    BigDecimal whole = amount.setScale(0, RoundingMode.CEILING);
    if (whole.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw refusal("the value is too large", "at most " + Long.MAX_VALUE + ", or unlimited");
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

  private static String multiply(String number, int factor) {
    return new BigDecimal(number).multiply(BigDecimal.valueOf(factor)).toBigInteger().toString();
  }

  private static IllegalArgumentException refusal(String cause, String cure) {
    return new IllegalArgumentException(cause + "; write " + cure);
  }
}
