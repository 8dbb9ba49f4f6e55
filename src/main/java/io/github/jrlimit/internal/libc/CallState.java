package io.github.jrlimit.internal.libc;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;

/** The block of memory in which the linker leaves errno after one call. */
final class CallState {
  private static final MemoryLayout LAYOUT = Linker.Option.captureStateLayout();
  private static final long ERRNO_OFFSET =
      LAYOUT.byteOffset(MemoryLayout.PathElement.groupElement("errno"));

  private CallState() {}

  static MemorySegment allocate(Arena arena) {
    return arena.allocate(LAYOUT);
  }

  static int errno(MemorySegment callState) {
    return callState.get(JAVA_INT, ERRNO_OFFSET);
  }
}
