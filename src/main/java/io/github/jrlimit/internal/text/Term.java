package io.github.jrlimit.internal.text;

import java.util.Optional;

/**
 * A number and the letters after it. A size such as {@code 1.5 GiB} is one term, and a time such as
 * {@code 1h30min} is two.
 *
 * @param number digits, perhaps with a decimal point, and with no underscores
 * @param suffix the empty string if no letters follow
 * @param rest the text after the term and the spaces that follow it
 */
record Term(String number, String suffix, String rest) {
  /** Empty if the text does not start with a digit. */
  static Optional<Term> first(String text) {
    int numberEnd = endOfDigits(text, 0);
    if (numberEnd == 0) {
      return Optional.empty();
    }
    while (joinsDigits('_', text, numberEnd)) {
      numberEnd = endOfDigits(text, numberEnd + 1);
    }
    if (joinsDigits('.', text, numberEnd)) {
      numberEnd = endOfDigits(text, numberEnd + 1);
    }
    int suffixStart = endOfSpaces(text, numberEnd);
    int suffixEnd = endOfLetters(text, suffixStart);
    String number = text.substring(0, numberEnd).replace("_", "");
    String suffix = text.substring(suffixStart, suffixEnd);
    return Optional.of(new Term(number, suffix, text.substring(endOfSpaces(text, suffixEnd))));
  }

  /** Whether the text has nothing but the digits 0 to 9. */
  static boolean isDigits(String text) {
    return !text.isEmpty() && endOfDigits(text, 0) == text.length();
  }

  static boolean hasLeadingZero(String number) {
    return number.startsWith("0") && endOfDigits(number, 0) > 1;
  }

  /** Whether the mark stands at the index, with a digit after it. */
  private static boolean joinsDigits(char mark, String text, int index) {
    return index < text.length()
        && text.charAt(index) == mark
        && endOfDigits(text, index + 1) > index + 1;
  }

  private static int endOfDigits(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  private static int endOfLetters(String text, int start) {
    int end = start;
    while (end < text.length() && Character.isLetter(text.charAt(end))) {
      end++;
    }
    return end;
  }

  private static int endOfSpaces(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) == ' ') {
      end++;
    }
    return end;
  }
}
