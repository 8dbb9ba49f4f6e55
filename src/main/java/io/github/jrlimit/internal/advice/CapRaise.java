package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.kernel.Cap;

/**
 * A cap that must go up.
 *
 * @param value the number to set, in the unit of the cap's sysctl or file
 */
public record CapRaise(Cap cap, long value) implements Raise {
  @Override
  public String inWords() {
    return cap.source() + " to " + value;
  }

  /** For a sysctl: {@code fs.nr_open=2000000}. */
  public String assignment() {
    return cap.source() + "=" + value;
  }
}
