package io.github.jrlimit.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;

/** Bare downcalls, with no errno: the least that any library could do. */
final class Floor {
  /** RLIMIT_NOFILE, for the contenders that take a number. */
  static final int NOFILE = System.getProperty("os.name").equals("Linux") ? 7 : 8;

  private Floor() {}

  @SuppressWarnings("restricted")
  static MethodHandle link(String name) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(
        linker.defaultLookup().find(name).orElseThrow(),
        FunctionDescriptor.of(JAVA_INT, JAVA_INT, ADDRESS));
  }
}
