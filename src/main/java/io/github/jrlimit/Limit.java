package io.github.jrlimit;

import io.github.jrlimit.internal.base.Bounds;
import java.util.OptionalLong;

/**
 * A soft and a hard limit. The kernel enforces the soft one, and a process may move it anywhere
 * from 0 to the hard one. Anyone may lower the hard limit, but raising it takes privilege.
 *
 * @param soft the soft limit, or empty for unlimited
 * @param hard the hard limit, or empty for unlimited
 */
public record Limit(OptionalLong soft, OptionalLong hard) {
  /** No soft limit and no hard limit. */
  public static final Limit UNLIMITED = new Limit(OptionalLong.empty(), OptionalLong.empty());

  /**
   * Makes a limit.
   *
   * @param soft the soft limit, or empty for unlimited
   * @param hard the hard limit, or empty for unlimited
   * @throws IllegalArgumentException if a value is negative, or soft is above hard
   */
  public Limit {
    Bounds.requireValid(soft);
    Bounds.requireValid(hard);
    if (Bounds.exceeds(soft, hard)) {
      throw new IllegalArgumentException(
          "soft limit %s is above hard limit %s: write a soft limit of at most %<s"
              .formatted(Bounds.toString(soft), Bounds.toString(hard)));
    }
  }

  /**
   * {@return a limit whose soft and hard values are the same}
   *
   * @param both the soft and the hard limit
   * @throws IllegalArgumentException if it is negative
   */
  public static Limit of(long both) {
    return of(both, both);
  }

  /**
   * {@return a limit of two finite values}
   *
   * @param soft the soft limit
   * @param hard the hard limit
   * @throws IllegalArgumentException if a value is negative, or soft is above hard
   */
  public static Limit of(long soft, long hard) {
    return new Limit(OptionalLong.of(soft), OptionalLong.of(hard));
  }

  /**
   * {@return a copy with another soft limit}
   *
   * @param soft the soft limit
   * @throws IllegalArgumentException if it is negative or above the hard limit
   */
  public Limit withSoft(long soft) {
    return withSoft(OptionalLong.of(soft));
  }

  /**
   * {@return a copy with another soft limit}
   *
   * @param soft the soft limit, or empty for unlimited
   * @throws IllegalArgumentException if it is negative or above the hard limit
   */
  public Limit withSoft(OptionalLong soft) {
    return new Limit(soft, hard);
  }

  /**
   * {@return a copy with another hard limit}
   *
   * @param hard the hard limit
   * @throws IllegalArgumentException if it is negative or below the soft limit
   */
  public Limit withHard(long hard) {
    return withHard(OptionalLong.of(hard));
  }

  /**
   * {@return a copy with another hard limit}
   *
   * @param hard the hard limit, or empty for unlimited
   * @throws IllegalArgumentException if it is negative or below the soft limit
   */
  public Limit withHard(OptionalLong hard) {
    return new Limit(soft, hard);
  }

  /** {@return soft and hard with a colon between, as in "1024:4096" or "0:unlimited"} */
  @Override
  public String toString() {
    return Bounds.toString(soft) + ":" + Bounds.toString(hard);
  }
}
