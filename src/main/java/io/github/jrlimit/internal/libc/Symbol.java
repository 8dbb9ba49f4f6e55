package io.github.jrlimit.internal.libc;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;

/** A C function as jextract found it. */
public record Symbol(MemorySegment address, FunctionDescriptor descriptor) {
  /** One system's generated functions. */
  public interface Table {
    /**
     * Looks a function up by its name in C.
     *
     * @throws LinkageError if this system, or this release of it, lacks the function
     */
    Symbol find(String name);

    /** Calls getrlimit through jextract's own handle, which cannot capture errno. */
    int tryGetrlimit(int resource, MemorySegment limit);
  }
}
