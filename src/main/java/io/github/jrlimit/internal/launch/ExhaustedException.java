package io.github.jrlimit.internal.launch;

import java.io.IOException;

/** This JVM lacks the descriptors or threads to start any child, so no other launcher can help. */
final class ExhaustedException extends IOException {
  private static final long serialVersionUID = 1L;

  ExhaustedException(String message) {
    super(message);
  }

  ExhaustedException(String message, Throwable cause) {
    super(message, cause);
  }
}
