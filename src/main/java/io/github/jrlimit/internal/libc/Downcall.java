package io.github.jrlimit.internal.libc;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A C function, linked so that it captures errno, which jextract's own handles cannot. It is a
 * record because the JIT compiler takes a record's fields for constants.
 *
 * @param handle null if the C library lacks the function
 */
record Downcall(String name, MethodHandle handle) {
  private static final MemoryLayout STATE = Linker.Option.captureStateLayout();

  @SuppressWarnings("restricted")
  static Downcall link(Symbol.Table symbols, String name) {
    Symbol symbol;
    try {
      symbol = symbols.find(name);
    } catch (LinkageError absent) {
      return new Downcall(name, null);
    }
    Linker.Option errno = Linker.Option.captureCallState("errno");
    return new Downcall(
        name, Linker.nativeLinker().downcallHandle(symbol.address(), symbol.descriptor(), errno));
  }

  /** Calls {@code int f(int, struct *)}, the shape of the calls that must be fast. */
  void callWithStruct(SegmentAllocator arena, int which, MemorySegment struct)
      throws ErrnoException {
    MemorySegment state = arena.allocate(STATE);
    int result;
    try {
      result = (int) linked().invokeExact(state, which, struct);
    } catch (Throwable thrown) {
      throw unchecked(thrown);
    }
    if (result == -1) {
      throw failure(state);
    }
  }

  /** Calls a function of any shape, which returns {@code failed} when it fails. */
  long call(SegmentAllocator arena, int failed, Object... arguments) throws ErrnoException {
    MemorySegment state = arena.allocate(STATE);
    List<Object> all = new ArrayList<>(List.of(state));
    Collections.addAll(all, arguments);
    long result;
    try {
      result = ((Number) linked().invokeWithArguments(all)).longValue();
    } catch (Throwable thrown) {
      throw unchecked(thrown);
    }
    if (result == failed) {
      throw failure(state);
    }
    return result;
  }

  private MethodHandle linked() {
    if (handle == null) {
      throw new UnsupportedOperationException("this system's C library has no " + name);
    }
    return handle;
  }

  private ErrnoException failure(MemorySegment state) {
    long offset = STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));
    return new ErrnoException(name, state.get(JAVA_INT, offset));
  }

  /** A handle is declared to throw anything, but C throws nothing checked. */
  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
  }
}
