package io.github.jrlimit.internal.limits;

/**
 * The one lock that every change to a limit holds. The kernel sets soft and hard together, so a
 * change to soft alone must read first. The lock keeps it from writing back a hard limit that
 * another thread has changed in between.
 */
final class WriteLock {
  static final Object LOCK = new Object();

  private WriteLock() {}
}
