package io.github.jrlimit.internal.linux;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.bindings.linux.resource_h;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import io.github.jrlimit.internal.linux.proc.Stat;
import java.io.File;
import java.lang.foreign.Arena;
import java.util.Optional;
import java.util.OptionalLong;

/** The use that each soft limit counts, from {@code /proc}. What cannot be read is empty. */
final class LinuxUsage {
  private final CLibrary c;
  private final OwnCalls ownCalls;
  private final ProcessFolder process;

  LinuxUsage(CLibrary c, OwnCalls ownCalls, ProcessFolder process) {
    this.c = c;
    this.ownCalls = ownCalls;
    this.process = process;
  }

  OptionalLong of(Resource resource) {
    return switch (resource) {
      case AS -> process.status().mappedBytes();
      case CPU -> process.pid().isSelf() ? ownCalls.cpuSeconds() : cpuSecondsOfOther();
      case DATA -> process.status().dataBytes();
      case MEMLOCK -> lockedAndPinnedBytes();
      case NOFILE -> openDescriptors();
      case NPROC -> threadsOfUser();
      case RSS -> process.status().residentBytes();
      case SIGPENDING -> process.status().queuedSignals();
      case STACK -> process.status().stackBytes();
      case CORE, FSIZE, LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME -> OptionalLong.empty();
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> OptionalLong.empty(); // Not on Linux.
    };
  }

  private OptionalLong cpuSecondsOfOther() {
    Optional<Stat> stat = process.stat();
    if (stat.isEmpty()) {
      return OptionalLong.empty();
    }
    try (Arena arena = Arena.ofConfined()) {
      long ticksPerSecond = c.sysconf(arena, resource_h._SC_CLK_TCK());
      return OptionalLong.of(stat.get().cpuTicks() / ticksPerSecond);
    } catch (ErrnoException refused) {
      return OptionalLong.empty();
    }
  }

  /** Pinned memory, such as the buffers that io_uring registers, counts against the limit too. */
  private OptionalLong lockedAndPinnedBytes() {
    OptionalLong locked = process.status().lockedBytes();
    if (locked.isEmpty()) {
      return locked;
    }
    return OptionalLong.of(locked.getAsLong() + process.status().pinnedBytes().orElse(0));
  }

  /** From Linux 6.2 the size of their folder is the count. Before that it is 0. */
  OptionalLong descriptorsWithoutListing() {
    Optional<File> folder = process.file("fd");
    long size = folder.isPresent() ? folder.get().length() : 0;
    return size > 0 ? OptionalLong.of(size) : OptionalLong.empty();
  }

  private OptionalLong openDescriptors() {
    OptionalLong counted = descriptorsWithoutListing();
    Optional<File> folder = process.file("fd");
    if (counted.isPresent() || folder.isEmpty()) {
      return counted;
    }
    String[] names = folder.get().list();
    // The folder is the first thread's, so it is empty once that thread has exited.
    if (names == null || process.status().firstThreadHasExited()) {
      return OptionalLong.empty();
    }
    int openedForTheListing = process.pid().isSelf() ? 1 : 0;
    return OptionalLong.of(names.length - openedForTheListing);
  }

  private OptionalLong threadsOfUser() {
    OptionalLong uid = process.status().realUid();
    return uid.isPresent() ? process.proc().threadsOfUser(uid.getAsLong()) : OptionalLong.empty();
  }
}
