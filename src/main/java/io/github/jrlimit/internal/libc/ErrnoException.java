package io.github.jrlimit.internal.libc;

/** A C function failed. It has no stack trace, because callers are given another exception. */
public final class ErrnoException extends Exception {
  private static final long serialVersionUID = 1L;

  private final int errno;

  public ErrnoException(String function, int errno) {
    super(function, null, false, false);
    this.errno = errno;
  }

  public String function() {
    return getMessage();
  }

  public int errno() {
    return errno;
  }
}
