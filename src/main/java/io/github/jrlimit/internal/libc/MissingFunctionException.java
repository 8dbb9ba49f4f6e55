package io.github.jrlimit.internal.libc;

/** The C library lacks a function, as older releases do. */
public final class MissingFunctionException extends UnsupportedOperationException {
  private static final long serialVersionUID = 1L;

  public MissingFunctionException(CFunction function, Throwable cause) {
    super("this system's C library has no " + function.cName(), cause);
  }
}
