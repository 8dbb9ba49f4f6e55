package io.github.jrlimit.internal.libc;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;

/**
 * A C function as jextract found it.
 *
 * @param descriptor its result and its fixed parameters
 * @param variadic whether its prototype ends in "...", which some processors call in another way
 */
public record Symbol(MemorySegment address, FunctionDescriptor descriptor, boolean variadic) {
  public static Symbol of(MemorySegment address, FunctionDescriptor descriptor) {
    return new Symbol(address, descriptor, false);
  }

  public static Symbol ofVariadic(MemorySegment address, FunctionDescriptor descriptor) {
    return new Symbol(address, descriptor, true);
  }
}
