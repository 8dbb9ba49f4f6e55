package io.github.jrlimit.internal.kernel;

import java.io.IOException;

/** What a system knows of another process's life, where {@link ProcessHandle#isAlive} is wrong. */
public interface Liveness {
  /** Whether the process has ended, though the JDK calls it alive until it is waited for. */
  boolean isZombie();

  /** Throws, with the cause, if the JDK cannot see the process, and so takes it for ended. */
  void requireVisible() throws IOException;
}
