package io.github.jrlimit.internal.kernel;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.CFunction;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The calls about the calling process, which are the same on every system. */
public final class OwnCalls implements LimitCalls {
  private final Abi abi;
  private final CLibrary c;
  private final ReusedArena reusedArena = new ReusedArena();

  /** Empty until it is first needed. */
  private volatile Map<Errno, String> errorTexts = Map.of();

  public OwnCalls(Abi abi, CLibrary c) {
    this.abi = abi;
    this.c = c;
  }

  public Abi abi() {
    return abi;
  }

  @Override
  public CFunction setter() {
    return CFunction.SETRLIMIT;
  }

  @Override
  public RawLimit get(Resource resource) throws ErrnoException {
    try (Arena arena = reusedArena.claim()) {
      MemorySegment struct = abi.allocateRlimit(arena);
      c.getrlimit(arena, abi.number(resource).orElseThrow(), struct);
      return abi.readRlimit(struct);
    }
  }

  @Override
  public void set(Resource resource, RawLimit limit) throws ErrnoException {
    try (Arena arena = reusedArena.claim()) {
      c.setrlimit(arena, abi.number(resource).orElseThrow(), abi.allocateRlimit(arena, limit));
    }
  }

  @Override
  public boolean isForbidden() {
    return false;
  }

  public Rusage rusage(Rusage.Who who) throws ErrnoException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment struct = arena.allocate(abi.rusageBytes(), Long.BYTES);
      c.getrusage(arena, abi.number(who), struct);
      return abi.readRusage(struct);
    }
  }

  /**
   * Whether so many descriptors below a number are not open. It takes none itself, and it cannot
   * see one that a thread in accept(2) has reserved. It starts from the top, as the kernel hands
   * out the lowest first.
   */
  public boolean hasUnopenedDescriptors(int below, long wanted) {
    int found = 0;
    for (int descriptor = below - 1; descriptor >= 0 && found < wanted; descriptor--) {
      try (Arena arena = reusedArena.claim()) {
        c.fcntl(arena, descriptor, abi.getFlagsCommand());
      } catch (ErrnoException notOpen) {
        found++;
      }
    }
    return found == wanted;
  }

  /** The processor time used so far, rounded down; empty if the kernel will not tell. */
  public OptionalLong cpuSeconds() {
    try {
      Rusage usage = rusage(Rusage.Who.SELF);
      return OptionalLong.of(usage.userTime().plus(usage.systemTime()).toSeconds());
    } catch (ErrnoException refused) {
      return OptionalLong.empty();
    }
  }

  /**
   * Opens so many files and closes them again, and returns EMFILE or ENFILE if that failed for want
   * of a descriptor. Java's own exception would give the cause only as text, in the user's
   * language.
   */
  public Optional<Errno> descriptorShortage(int count) {
    for (String path : List.of("/dev/null", "/")) { // A sandbox may lack or forbid either.
      try (Arena arena = Arena.ofConfined()) {
        openAtOnce(arena, arena.allocateFrom(path), count);
        return Optional.empty();
      } catch (ErrnoException failure) {
        if (failure.errno() == abi.number(Errno.EMFILE)
            || failure.errno() == abi.number(Errno.ENFILE)) {
          return abi.errno(failure.errno());
        }
      }
    }
    return Optional.empty();
  }

  private void openAtOnce(Arena arena, MemorySegment path, int count) throws ErrnoException {
    int[] descriptors = new int[count];
    int open = 0;
    try {
      for (; open < count; open++) {
        descriptors[open] = c.open(arena, path, abi.readOnlyFlags());
      }
    } finally {
      for (int i = 0; i < open; i++) {
        c.close(arena, descriptors[i]);
      }
    }
  }

  /** What the C library calls an error, which is what the JDK puts in its messages. */
  public String errorText(Errno errno) {
    return (errorTexts.isEmpty() ? readErrorTexts() : errorTexts).get(errno);
  }

  /** Once, and on one thread, as FreeBSD's strerror has one buffer for all threads. */
  private synchronized Map<Errno, String> readErrorTexts() {
    if (errorTexts.isEmpty()) {
      Map<Errno, String> texts = new EnumMap<>(Errno.class);
      try (Arena arena = Arena.ofConfined()) {
        for (Errno errno : Errno.values()) {
          texts.put(errno, c.strerror(arena, abi.number(errno)));
        }
      } catch (ErrnoException impossible) {
        throw new AssertionError("strerror cannot fail", impossible);
      }
      errorTexts = texts;
    }
    return errorTexts;
  }
}
