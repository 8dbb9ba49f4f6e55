package io.github.jrlimit.internal.kernel;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.SymbolTable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * One system's numbers, layouts and functions, all taken from its generated bindings. The
 * subclasses read alike, but each imports its own system's classes, which share no type.
 */
public abstract class Abi implements SymbolTable {
  private final long infinity;
  private final long rlimitBytes;
  private final long softOffset;
  private final long hardOffset;

  /** Takes {@code RLIM_INFINITY}, and the size and the two offsets of {@code struct rlimit}. */
  protected Abi(long infinity, long rlimitBytes, long softOffset, long hardOffset) {
    this.infinity = infinity;
    this.rlimitBytes = rlimitBytes;
    this.softOffset = softOffset;
    this.hardOffset = hardOffset;
  }

  /** The {@code RLIMIT_} constant; empty if the system has none. */
  public abstract OptionalInt number(Resource resource);

  public abstract int number(Errno errno);

  public abstract int number(Rusage.Who who);

  /** The flags of open(2) that only read, and that keep the descriptor from a child. */
  public abstract int readOnlyFlags();

  /** The command of fcntl(2) that reads a descriptor's flags. */
  public abstract int getFlagsCommand();

  /** The bytes to allocate for a {@code struct rusage}. */
  public abstract long rusageBytes();

  public abstract Rusage readRusage(MemorySegment struct);

  public final long infinity() {
    return infinity;
  }

  /** Empty for an error that jrlimit has no name for. */
  public final Optional<Errno> errno(int number) {
    for (Errno errno : Errno.values()) {
      if (number(errno) == number) {
        return Optional.of(errno);
      }
    }
    return Optional.empty();
  }

  public final MemorySegment allocateRlimit(Arena arena) {
    return arena.allocate(rlimitBytes, Long.BYTES);
  }

  public final MemorySegment allocateRlimit(Arena arena, RawLimit limit) {
    MemorySegment struct = allocateRlimit(arena);
    struct.set(JAVA_LONG, softOffset, limit.soft());
    struct.set(JAVA_LONG, hardOffset, limit.hard());
    return struct;
  }

  public final RawLimit readRlimit(MemorySegment struct) {
    return new RawLimit(struct.get(JAVA_LONG, softOffset), struct.get(JAVA_LONG, hardOffset));
  }

  public final RawLimit toRaw(Limit limit) {
    return new RawLimit(limit.soft().orElse(infinity), limit.hard().orElse(infinity));
  }

  public final Limit toLimit(RawLimit raw) {
    // Linux raises a soft RTTIME limit that has fired, even past the hard one.
    long soft = raw.hardAllows(raw.soft()) ? raw.soft() : raw.hard();
    return new Limit(toBound(soft), toBound(raw.hard()));
  }

  private OptionalLong toBound(long raw) {
    if (raw == infinity) {
      return OptionalLong.empty();
    }
    boolean tooLargeForLong = raw < 0;
    return OptionalLong.of(tooLargeForLong ? Long.MAX_VALUE : raw);
  }
}
