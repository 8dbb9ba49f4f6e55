package io.github.jrlimit.internal.kernel;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads the numeric settings and counters of macOS and FreeBSD, with sysctlbyname(3). */
public final class BsdSysctls {
  private final CLibrary c;

  public BsdSysctls(CLibrary c) {
    this.c = c;
  }

  /** Empty where the name is missing, or hidden as in a sandbox, or its value is negative. */
  public OptionalLong read(String key) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment buffer = arena.allocate(JAVA_LONG);
      MemorySegment size = arena.allocateFrom(JAVA_LONG, buffer.byteSize());
      c.sysctlbyname(arena, arena.allocateFrom(key), buffer, size);
      boolean isInt = size.get(JAVA_LONG, 0) == Integer.BYTES;
      long value = isInt ? buffer.get(JAVA_INT, 0) : buffer.get(JAVA_LONG, 0);
      return value < 0 ? OptionalLong.empty() : OptionalLong.of(value);
    } catch (ErrnoException unknown) {
      return OptionalLong.empty();
    }
  }

  /** A ceiling to which the kernel cuts a limit as it is set. */
  public Optional<Cap.Ceiling> cuttingCeiling(Sysctl sysctl) {
    return value(sysctl).map(value -> new Cap.Ceiling(sysctl, value, /* boundsHardLimit= */ true));
  }

  /** A ceiling above which the kernel stores a limit, but does not honour it. */
  public Optional<Cap.Ceiling> unhonouredCeiling(Sysctl sysctl) {
    return value(sysctl).map(value -> new Cap.Ceiling(sysctl, value, /* boundsHardLimit= */ false));
  }

  public Optional<Cap.Total> total(Sysctl sysctl) {
    return value(sysctl).map(value -> new Cap.Total(sysctl, value));
  }

  /** The size of a page of memory, in bytes. */
  public OptionalLong pageSize() {
    return read("hw.pagesize");
  }

  private Optional<Long> value(Sysctl sysctl) {
    OptionalLong value = read(sysctl.key());
    return value.isPresent() ? Optional.of(value.getAsLong()) : Optional.empty();
  }
}
