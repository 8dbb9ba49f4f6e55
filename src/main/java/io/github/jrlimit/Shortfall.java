package io.github.jrlimit;

import java.util.OptionalLong;

/** A limit that is lower than required, with advice; see {@link ResourceLimits#check}. */
public final class Shortfall {
  private final Resource resource;
  private final OptionalLong required;
  private final Limit actual;
  private final String advice;

  Shortfall(Resource resource, OptionalLong required, Limit actual, String advice) {
    this.resource = resource;
    this.required = required;
    this.actual = actual;
    this.advice = advice;
  }

  /** {@return the resource that was checked} */
  public Resource resource() {
    return resource;
  }

  /** {@return the minimum that was asked for, or empty for unlimited} */
  public OptionalLong required() {
    return required;
  }

  /** {@return the limit as the kernel reported it, which a ceiling may keep it from honouring} */
  public Limit actual() {
    return actual;
  }

  /**
   * Tells an operator what is in the way, whether the soft limit, the hard limit or a system
   * ceiling, and gives lines to paste for this system's tools, each in the tool's own unit.
   *
   * @return several lines for people, whose wording may change
   */
  public String advice() {
    return advice;
  }

  /** {@return the advice} */
  @Override
  public String toString() {
    return advice;
  }
}
