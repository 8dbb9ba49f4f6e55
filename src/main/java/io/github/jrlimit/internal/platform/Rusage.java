package io.github.jrlimit.internal.platform;

import static java.lang.foreign.MemoryLayout.PathElement.groupElement;

import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemoryLayout.PathElement;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.UnionLayout;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** A copy of a {@code struct rusage}, read by field name. */
public record Rusage(GroupLayout layout, MemorySegment struct) {
  /** The bytes to allocate: musl's struct has the same fields as glibc's, and then a reserve. */
  public static long room(GroupLayout layout) {
    return 2 * layout.byteSize();
  }

  public Duration time(String field) {
    long seconds = read(groupElement(field), groupElement("tv_sec"));
    long micros = read(groupElement(field), groupElement("tv_usec"));
    return Duration.ofSeconds(seconds).plus(micros, ChronoUnit.MICROS);
  }

  public long count(String field) {
    // glibc wraps each count in an anonymous union.
    for (MemoryLayout member : layout.memberLayouts()) {
      if (member instanceof UnionLayout union
          && union.memberLayouts().getFirst().name().equals(Optional.of(field))) {
        return read(groupElement(union.name().orElseThrow()), groupElement(field));
      }
    }
    return read(groupElement(field));
  }

  private long read(PathElement... path) {
    long offset = layout.byteOffset(path);
    return layout.select(path) instanceof ValueLayout.OfInt
        ? struct.get(ValueLayout.JAVA_INT, offset)
        : struct.get(ValueLayout.JAVA_LONG, offset);
  }
}
