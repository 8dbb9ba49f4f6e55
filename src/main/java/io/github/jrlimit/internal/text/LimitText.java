package io.github.jrlimit.internal.text;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.OptionalLong;

/** One limit as text: {@code soft:hard}, or one value for both. */
public final class LimitText {
  private LimitText() {}

  public static Limit parse(Resource resource, String text) {
    String value = UserText.unquote(UserText.clean(text));
    try {
      return pair(new AmountParser(resource), value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          resource + " limit " + UserText.quote(value) + ": " + e.getMessage());
    }
  }

  public static String format(Resource resource, Limit limit) {
    String soft = format(resource, limit.soft());
    return limit.soft().equals(limit.hard()) ? soft : soft + ":" + format(resource, limit.hard());
  }

  private static String format(Resource resource, OptionalLong bound) {
    return bound.isPresent() ? Amounts.shortest(bound.getAsLong(), resource.unit()) : "unlimited";
  }

  private static Limit pair(AmountParser amounts, String value) {
    if (value.isEmpty()) {
      throw new IllegalArgumentException("there is no value; write a number, or unlimited");
    }
    String[] parts = value.split(":", 3);
    if (parts.length > 2) {
      throw new IllegalArgumentException("there is more than one colon; write soft:hard");
    }
    String soft = parts[0].strip();
    String hard = parts[parts.length - 1].strip();
    if (soft.isEmpty() || hard.isEmpty()) {
      throw new IllegalArgumentException(
          "the "
              + (soft.isEmpty() ? "soft" : "hard")
              + " limit is missing; write soft:hard, or one value for both");
    }
    return new Limit(amounts.parse(soft), amounts.parse(hard));
  }
}
