package io.github.jrlimit.internal.libc;

import java.lang.foreign.MemorySegment;

/** One system's generated functions. */
public interface SymbolTable {
  /** Throws a {@link LinkageError} if the C library lacks the function, or it cannot be linked. */
  Symbol find(CFunction function);

  /** Calls getrlimit through jextract's own handle, which cannot capture errno. */
  int getrlimitWithoutErrno(int resource, MemorySegment limit);
}
