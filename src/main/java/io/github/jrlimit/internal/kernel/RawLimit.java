package io.github.jrlimit.internal.kernel;

/** The two unsigned fields of {@code struct rlimit}, bit for bit. */
public record RawLimit(long soft, long hard) {
  public boolean hardAllows(long wantedSoft) {
    return Long.compareUnsigned(wantedSoft, hard) <= 0;
  }

  /** With another soft value, or with the hard one if that is lower. */
  public RawLimit withSoftAtMostHard(long wantedSoft) {
    return new RawLimit(hardAllows(wantedSoft) ? wantedSoft : hard, hard);
  }
}
