package io.github.jrlimit.internal.linux;

import static java.lang.foreign.MemorySegment.NULL;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.libc.CFunction;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.linux.proc.LimitsFile;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.io.File;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads and writes another process's limits with prlimit(2). */
final class PrlimitCalls implements LimitCalls {
  private final Abi abi;
  private final CLibrary c;
  private final ProcFs proc;
  private final Pid pid;

  PrlimitCalls(Abi abi, CLibrary c, ProcFs proc, Pid pid) {
    this.abi = abi;
    this.c = c;
    this.proc = proc;
    this.pid = pid;
  }

  @Override
  public CFunction setter() {
    return CFunction.PRLIMIT;
  }

  @Override
  public RawLimit get(Resource resource) throws ErrnoException {
    return getAll(List.of(resource)).get(resource);
  }

  @Override
  public Map<Resource, RawLimit> getAll(List<Resource> resources) throws ErrnoException {
    try {
      return ask(resources);
    } catch (ErrnoException refused) {
      // prlimit lets only those read who may write, but anyone may read the file.
      return readFile(resources).orElseThrow(() -> refused);
    }
  }

  @Override
  public void set(Resource resource, RawLimit limit) throws ErrnoException {
    try (Arena arena = Arena.ofConfined()) {
      c.prlimit(arena, pid.number(), number(resource), abi.allocateRlimit(arena, limit), NULL);
    }
  }

  /** prlimit asks for the same right to read as to write, so reading any limit tells. */
  @Override
  public boolean isForbidden() {
    try {
      ask(List.of(Resource.CORE));
      return false;
    } catch (ErrnoException failure) {
      return failure.errno() == abi.number(Errno.EPERM);
    }
  }

  private Map<Resource, RawLimit> ask(List<Resource> resources) throws ErrnoException {
    Map<Resource, RawLimit> limits = new EnumMap<>(Resource.class);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment struct = abi.allocateRlimit(arena);
      for (Resource resource : resources) {
        c.prlimit(arena, pid.number(), number(resource), NULL, struct);
        limits.put(resource, abi.readRlimit(struct));
      }
    }
    return limits;
  }

  /** Empty if the file cannot be read. */
  private Optional<Map<Resource, RawLimit>> readFile(List<Resource> resources) {
    Optional<File> file = new ProcessFolder(proc, pid).file("limits");
    if (file.isEmpty()) {
      return Optional.empty();
    }
    Map<Resource, RawLimit> limits = LimitsFile.read(file.get(), abi);
    limits.keySet().retainAll(resources);
    return limits.size() == resources.size() ? Optional.of(limits) : Optional.empty();
  }

  private int number(Resource resource) {
    return abi.number(resource).orElseThrow();
  }
}
