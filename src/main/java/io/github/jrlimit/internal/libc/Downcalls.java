package io.github.jrlimit.internal.libc;

import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Links each C function on its first use, so that it captures errno, and calls it. */
final class Downcalls {
  private final SymbolTable symbols;
  private final Map<CFunction, MethodHandle> handles = new ConcurrentHashMap<>();

  /** Kept, because a generated class shows the cause of its failure only the first time. */
  private final Map<CFunction, LinkageError> linkFailures = new ConcurrentHashMap<>();

  /** Invokes a handle with a function's arguments, after the segment that receives errno. */
  interface Invocation {
    long invoke(MethodHandle handle, MemorySegment callState) throws Throwable;
  }

  Downcalls(SymbolTable symbols) {
    this.symbols = symbols;
  }

  long call(Arena arena, CFunction function, Invocation invocation) throws ErrnoException {
    MethodHandle handle = handle(function);
    MemorySegment callState = CallState.allocate(arena);
    long result;
    try {
      result = invocation.invoke(handle, callState);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new AssertionError("C throws no checked exception", impossible);
    }
    if (function.isFailure(result)) {
      throw new ErrnoException(function.cName(), CallState.errno(callState));
    }
    return result;
  }

  private MethodHandle handle(CFunction function) {
    MethodHandle handle = handles.get(function);
    return handle == null ? linkOnce(function) : handle;
  }

  private synchronized MethodHandle linkOnce(CFunction function) {
    if (!linkFailures.containsKey(function)) {
      try {
        return handles.computeIfAbsent(function, _ -> link(symbols.find(function)));
      } catch (LinkageError failure) {
        linkFailures.put(function, failure);
      }
    }
    throw unsupported(function, linkFailures.get(function));
  }

  @SuppressWarnings("restricted")
  private static MethodHandle link(Symbol symbol) {
    List<Linker.Option> options = new ArrayList<>();
    options.add(Linker.Option.captureCallState("errno"));
    if (symbol.variadic()) {
      options.add(Linker.Option.firstVariadicArg(symbol.descriptor().argumentLayouts().size()));
    }
    return Linker.nativeLinker()
        .downcallHandle(
            symbol.address(), symbol.descriptor(), options.toArray(new Linker.Option[0]));
  }

  private static UnsupportedOperationException unsupported(CFunction function, LinkageError cause) {
    String jextractsWordsForMissing = "unresolved symbol: " + function.cName();
    if (jextractsWordsForMissing.equals(cause.getMessage())) {
      return new MissingFunctionException(function, cause);
    }
    return new UnsupportedOperationException(
        "jrlimit cannot link " + function.cName() + ": " + cause, cause);
  }
}
