package io.github.jrlimit.internal.libc;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * The downcalls of macOS and FreeBSD, which the simulated kernels bypass. Each goes to an upcall
 * that has the manual's prototype and notes its arguments.
 */
class NativeCLibraryTest implements SymbolTable {
  private static final Map<Character, MemoryLayout> TYPES =
      Map.of('i', JAVA_INT, 'l', JAVA_LONG, 'p', ADDRESS);
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "sysctlbyname", "ppppl",
          "sysctl", "pipppl",
          "getrlimitusage", "iip",
          "getuid", "",
          "geteuid", "",
          "proc_pidinfo", "iilpi",
          "proc_listpids", "iipi",
          "proc_pid_rusage", "iip");

  private final List<String> calls = new ArrayList<>();
  private final Arena arena = Arena.global();
  private final CLibrary c = NativeCLibrary.link(this);
  private int result = 7;

  @Test
  void argumentsArriveInCsOrder() throws ErrnoException {
    c.sysctlbyname(arena, at(100, 8), at(200, 8), at(300, 8));
    c.sysctl(arena, at(100, 20), at(200, 8), at(300, 8), at(400, 16));
    c.getrlimitusage(arena, 1, 2, at(100, 8));
    c.procPidRusage(arena, 1, 2, at(100, 96));
    assertThat(c.procPidinfo(arena, 1, 2, at(100, 96))).isEqualTo(7);
    assertThat(c.procListpids(arena, 1, 2, MemorySegment.NULL)).isEqualTo(7);
    assertThat(List.of(c.getuid(arena), c.geteuid(arena))).containsOnly(7);
    assertThat(calls)
        .containsExactly(
            "sysctlbyname[100, 200, 300, 0, 0]",
            "sysctl[100, 5, 200, 300, 400, 16]",
            "getrlimitusage[1, 2, 100]",
            "proc_pid_rusage[1, 2, 100]",
            "proc_pidinfo[1, 2, 0, 100, 96]",
            "proc_listpids[1, 2, 0, 0]",
            "getuid[]",
            "geteuid[]");
  }

  @Test
  void libprocFailsWithZeroAndTheRestWithMinusOne() throws ErrnoException {
    result = 0;
    assertThatThrownBy(() -> c.procPidinfo(arena, 1, 2, at(8, 8))).hasMessage("proc_pidinfo");
    assertThatThrownBy(() -> c.procListpids(arena, 1, 2, at(8, 8))).hasMessage("proc_listpids");
    c.procPidRusage(arena, 1, 2, at(8, 8));
    assertThat(c.geteuid(arena)).isZero();
    result = -1;
    assertThatThrownBy(() -> c.getrlimitusage(arena, 1, 2, at(8, 8)))
        .isInstanceOf(ErrnoException.class);
  }

  @Test
  void aMissingFunctionIsUnsupportedEachTimeAndBreaksNoOther() throws ErrnoException {
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> c.sysconf(arena, 1))
          .isInstanceOf(MissingFunctionException.class)
          .hasMessageContaining("has no sysconf");
    }
    assertThat(c.getuid(arena)).isEqualTo(7);
  }

  @Test
  void anotherFailureToLinkKeepsItsCause() {
    assertThatThrownBy(() -> c.getrusage(arena, 0, at(8, 8)))
        .isExactlyInstanceOf(UnsupportedOperationException.class)
        .hasMessageContainingAll("getrusage", "not registered")
        .hasCauseInstanceOf(LinkageError.class);
  }

  @SuppressWarnings("restricted")
  private static MemorySegment at(long address, long size) {
    return MemorySegment.ofAddress(address).reinterpret(size);
  }

  @Override
  public int getrlimitWithoutErrno(int resource, MemorySegment limit) {
    return -1;
  }

  @Override
  @SuppressWarnings("restricted")
  public Symbol find(CFunction function) {
    String name = function.cName();
    if (name.equals("getrusage")) {
      throw new LinkageError("this shape is not registered");
    }
    if (!PARAMETERS.containsKey(name)) {
      throw new UnsatisfiedLinkError("unresolved symbol: " + name);
    }
    MemoryLayout[] parameters =
        PARAMETERS
            .get(name)
            .chars()
            .mapToObj(t -> TYPES.get((char) t))
            .toArray(MemoryLayout[]::new);
    FunctionDescriptor descriptor = FunctionDescriptor.of(JAVA_INT, parameters);
    try {
      MethodType type = MethodType.methodType(int.class, String.class, Object[].class);
      MethodHandle target =
          MethodHandles.lookup()
              .bind(this, "note", type)
              .bindTo(name)
              .asCollector(Object[].class, parameters.length)
              .asType(descriptor.toMethodType());
      return Symbol.of(Linker.nativeLinker().upcallStub(target, descriptor, arena), descriptor);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  int note(String name, Object[] arguments) {
    calls.add(
        name
            + Arrays.stream(arguments)
                .map(argument -> argument instanceof MemorySegment s ? s.address() : argument)
                .toList());
    return result;
  }
}
