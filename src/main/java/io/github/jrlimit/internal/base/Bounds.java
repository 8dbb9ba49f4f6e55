package io.github.jrlimit.internal.base;

import java.util.Objects;
import java.util.OptionalLong;

/** Operations on one soft or hard value, where empty is unlimited and above every number. */
public final class Bounds {
  private Bounds() {}

  public static void requireValid(OptionalLong bound) {
    if (Objects.requireNonNull(bound, "a limit is null").orElse(0) < 0) {
      throw new IllegalArgumentException(
          bound.getAsLong()
              + " is negative: write 0 or more, or OptionalLong.empty() for unlimited where that is taken");
    }
  }

  public static boolean exceeds(OptionalLong a, OptionalLong b) {
    return b.isPresent() && (a.isEmpty() || a.getAsLong() > b.getAsLong());
  }

  public static OptionalLong min(OptionalLong a, OptionalLong b) {
    return exceeds(a, b) ? b : a;
  }

  public static OptionalLong max(OptionalLong a, OptionalLong b) {
    return exceeds(a, b) ? a : b;
  }

  public static String toString(OptionalLong bound) {
    return bound.isPresent() ? Long.toString(bound.getAsLong()) : "unlimited";
  }
}
