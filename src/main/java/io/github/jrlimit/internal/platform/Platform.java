package io.github.jrlimit.internal.platform;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** One operating system: the calls that all of them share, and the rules that each has. */
public abstract class Platform {
  /** The pid that stands for the calling process. */
  public static final int SELF = 0;

  protected final Abi abi;
  protected final CLibrary c;
  protected final RlimitStruct rlimit;

  protected Platform(Abi abi, CLibrary c) {
    this.abi = abi;
    this.c = c;
    this.rlimit = abi.rlimit();
  }

  // Values

  public final Limit toLimit(RawLimit raw) {
    // Linux bumps a soft RTTIME limit that has fired, even past the hard one.
    return new Limit(toBound(raw.withSoftUpTo(raw.soft()).soft()), toBound(raw.hard()));
  }

  public final long toRaw(OptionalLong bound) {
    return bound.orElse(abi.infinity());
  }

  private OptionalLong toBound(long raw) {
    return raw == abi.infinity()
        ? OptionalLong.empty()
        : OptionalLong.of(raw < 0 ? Long.MAX_VALUE : raw);
  }

  public final Optional<Errno> errno(ErrnoException failure) {
    for (Errno errno : Errno.values()) {
      if (abi.number(errno) == failure.errno()) {
        return Optional.of(errno);
      }
    }
    return Optional.empty();
  }

  /** A failure that is known without asking the kernel. */
  public final ErrnoException failure(String function, Errno errno) {
    return new ErrnoException(function, abi.number(errno));
  }

  // Calls

  public final RawLimit get(int pid, Resource resource) throws ErrnoException {
    if (pid != SELF) {
      return getOther(pid, abi.number(resource));
    }
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment struct = rlimit.allocate(arena);
      c.getrlimit(arena, abi.number(resource), struct);
      return rlimit.read(struct);
    }
  }

  public final void set(int pid, Resource resource, RawLimit limit) throws ErrnoException {
    if (pid != SELF) {
      setOther(pid, abi.number(resource), limit);
      return;
    }
    try (Arena arena = Arena.ofConfined()) {
      // One malloc, for the struct and errno together.
      SegmentAllocator block = SegmentAllocator.slicingAllocator(arena.allocate(32, Long.BYTES));
      c.setrlimit(block, abi.number(resource), rlimit.allocate(block, limit));
    }
  }

  public final Rusage rusage(boolean children) throws ErrnoException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment struct = arena.allocate(Rusage.room(abi.rusage()), Long.BYTES);
      c.getrusage(arena, abi.who(children), struct);
      return new Rusage(abi.rusage(), MemorySegment.ofArray(struct.toArray(ValueLayout.JAVA_LONG)));
    }
  }

  /** The calling process's use of CPU, in whole seconds. */
  protected final OptionalLong ownCpuSeconds() throws ErrnoException {
    Rusage usage = rusage(false);
    return OptionalLong.of(usage.time("ru_utime").plus(usage.time("ru_stime")).toSeconds());
  }

  // Rules that every system states

  public abstract String name();

  public abstract Optional<Ceiling> ceiling(Resource resource);

  /** Current use; empty, or a failure, where the system does not tell. */
  public abstract OptionalLong usage(int pid, Resource resource) throws ErrnoException;

  public abstract List<Remedy.Step> steps(Remedy remedy);

  /** The programs that can start a child under limits, best first. */
  public abstract List<Launcher> launchers();

  // Other processes, on a system that reaches them

  /** The function that reaches their limits; empty if the system has none. */
  public Optional<String> callForOthers() {
    return Optional.empty();
  }

  protected RawLimit getOther(int pid, int resource) throws ErrnoException {
    throw failure("getrlimit", Errno.ENOSYS);
  }

  protected void setOther(int pid, int resource, RawLimit limit) throws ErrnoException {
    throw failure("setrlimit", Errno.ENOSYS);
  }

  /** Whether a process has ended, though its handle still calls it alive. */
  public boolean isZombie(int pid) {
    return false;
  }

  // Rules that a system overrides where it differs

  public boolean supports(Resource resource) {
    return abi.number(resource) != Abi.ABSENT;
  }

  /** Whether the kernel stores a limit as given or not at all, so that none is read back. */
  public boolean keepsExactly() {
    return false;
  }

  /** The largest finite limit that the kernel does not wrap around. */
  public long largestSafe(Resource resource) {
    return Long.MAX_VALUE;
  }

  /** What the soft limit means to the kernel. */
  public OptionalLong effectiveSoft(Resource resource, Limit limit) {
    return limit.soft();
  }

  /** The bytes in one unit of {@code ru_maxrss}. */
  public long maxRssUnit() {
    return 1024;
  }

  /** What it takes to raise a hard limit. */
  public String privilege() {
    return "root";
  }

  /** The cause and cure of a refusal, if they are peculiar to this system. */
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    return Optional.empty();
  }

  /** Why a child would silently get other limits than these, besides a ceiling. */
  public Optional<String> alters(Map<Resource, Limit> limits) {
    return Optional.empty();
  }

  /** Whether the kernel may refuse a child this limit, though no hard limit is raised. */
  public boolean mayRefuseLowering(Resource resource) {
    return false;
  }
}
