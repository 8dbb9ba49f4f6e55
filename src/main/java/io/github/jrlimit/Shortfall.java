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
   * Tells an operator everything that is in the way, and gives lines to paste for this system's
   * tools, each in the tool's own unit. The step for where the process runs comes first.
   *
   * @return several lines for people, whose wording may change
   */
  public String advice() {
    return combinedAdvice(List.of(this));
  }

  /**
   * Gives the advice for several shortfalls at once, with one block for each tool.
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
