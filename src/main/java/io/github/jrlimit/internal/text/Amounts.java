package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource.Unit;
import io.github.jrlimit.internal.base.ByteSizes;
import java.util.Optional;
import java.util.OptionalLong;

/** Writes an amount with its unit. */
public final class Amounts {
  private static final int MAX_DECIMALS = 18;

  private Amounts() {}

  /** The shortest exact form, such as 8M or 1.5G. Of two as short, the one in the smaller unit. */
  static String shortest(long amount, Unit unit) {
    String best = Long.toString(amount);
    for (Scale scale : Scale.of(unit)) {
      Optional<String> text = scale.exactly(amount, unit, MAX_DECIMALS).map(n -> n + scale.brief());
      if (text.isPresent() && text.get().length() < best.length()) {
        best = text.get();
      }
    }
    return best;
  }

  /** A whole number of the largest unit that allows one, such as 8 MiB or 90 s; or unlimited. */
  public static String exact(OptionalLong bound, Unit unit) {
    return bound.isPresent() ? exact(bound.getAsLong(), unit) : "unlimited";
  }

  private static String exact(long amount, Unit unit) {
    for (Scale scale : Scale.of(unit).reversed()) {
      Optional<String> whole = scale.exactly(amount, unit, 0);
      if (amount > 0 && whole.isPresent()) {
        return whole.get() + " " + scale.readable();
      }
    }
    return Long.toString(amount);
  }

  /** Like {@link #exact}, but a size is rounded to one decimal, such as 41.3 MiB. */
  public static String rounded(long amount, Unit unit) {
    return unit == Unit.BYTES ? ByteSizes.rounded(amount) : exact(amount, unit);
  }
}
