package io.github.jrlimit;

import io.github.jrlimit.internal.advice.AdviceText;
import io.github.jrlimit.internal.advice.Unmet;
import java.util.List;
import java.util.OptionalLong;

/** A requirement that is not met, with advice; see {@link ResourceLimits#ensure}. */
public final class Shortfall {
  private final Unmet unmet;

  Shortfall(Unmet unmet) {
    this.unmet = unmet;
  }

  /** {@return the resource that was checked} */
  public Resource resource() {
    return unmet.finding().resource();
  }

  /** {@return the minimum that was asked for, or empty for unlimited} */
  public OptionalLong required() {
    return unmet.finding().need().required();
  }

  /** {@return the limit as the kernel reported it, which need not be what binds} */
  public Limit actual() {
    return unmet.finding().allowance().limit();
  }

  /**
   * {@return what {@link ResourceLimits#effective} gave}
   *
   * @since 0.2.0
   */
  public OptionalLong effective() {
    return unmet.finding().allowance().effective();
  }

  /**
   * Tells an operator everything that is in the way, what to change, and how to make that take
   * effect. On Linux the steps are for the place where the process ran when it was checked, such as
   * its systemd service or its container. Where the place is not known, there are steps for each
   * tool.
   *
   * <p>A bound that other processes share is advised with room for them, so the number in a step
   * may be above {@link #required}.
   *
   * @return several lines for people, whose wording may change
   */
  public String advice() {
    return combinedAdvice(List.of(this));
  }

  /**
   * Gives the advice for several shortfalls at once, with one set of steps for them all.
   *
   * @param all the shortfalls
   * @return several lines for people, whose wording may change; the empty string for none
   * @since 0.2.0
   */
  public static String combinedAdvice(List<Shortfall> all) {
    return AdviceText.of(all.stream().map(shortfall -> shortfall.unmet).toList());
  }

  /** {@return the advice} */
  @Override
  public String toString() {
    return advice();
  }
}
