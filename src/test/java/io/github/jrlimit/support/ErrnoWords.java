package io.github.jrlimit.support;

import java.lang.foreign.MemorySegment;

/**
 * The C library's words for an errno, which the JDK puts in its messages. They differ: EMFILE is
 * "Too many open files" in glibc, and "No file descriptors available" in musl.
 */
public enum ErrnoWords {
  // These numbers are the same on Linux, macOS and FreeBSD.
  EPERM(1),
  ENFILE(23),
  EMFILE(24),
  EFBIG(27);

  private final int number;

  ErrnoWords(int number) {
    this.number = number;
  }

  /** Ask while a descriptor is free, as the first call loads classes and a library. */
  @SuppressWarnings("restricted")
  public String text() {
    long address = Libc.call("strerror", number).value();
    return MemorySegment.ofAddress(address).reinterpret(Integer.MAX_VALUE).getString(0);
  }
}
