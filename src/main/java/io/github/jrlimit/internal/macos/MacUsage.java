package io.github.jrlimit.internal.macos;

import static java.lang.foreign.MemorySegment.NULL;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.bindings.macos.proc_taskinfo;
import io.github.jrlimit.internal.bindings.macos.resource_h;
import io.github.jrlimit.internal.bindings.macos.rusage_info_v0;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.OptionalLong;

/** The use that each soft limit counts, from libproc. What cannot be read is empty. */
final class MacUsage {
  private final CLibrary c;
  private final OwnCalls ownCalls;
  private final int pid = Pid.SELF.realNumber();

  /** A libproc call that fills a list, and returns the bytes that it wrote. */
  private interface Listing {
    long into(MemorySegment buffer) throws ErrnoException;
  }

  MacUsage(CLibrary c, OwnCalls ownCalls) {
    this.c = c;
    this.ownCalls = ownCalls;
  }

  OptionalLong of(Resource resource) {
    try (Arena arena = Arena.ofConfined()) {
      return switch (resource) {
        // The kernel compares both limits with the whole address map.
        case AS, DATA -> OptionalLong.of(proc_taskinfo.pti_virtual_size(taskInfo(arena)));
        // libproc gives this time in ticks whose length differs by processor.
        case CPU -> ownCalls.cpuSeconds();
        case MEMLOCK -> OptionalLong.of(wiredBytes(arena));
        case NOFILE -> OptionalLong.of(openDescriptors(arena));
        case NPROC -> OptionalLong.of(processesOfUser(arena));
        case RSS -> OptionalLong.of(proc_taskinfo.pti_resident_size(taskInfo(arena)));
        case CORE, FSIZE, STACK -> OptionalLong.empty();
        // These are not on macOS.
        case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> OptionalLong.empty();
        case LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME, SIGPENDING -> OptionalLong.empty();
      };
    } catch (ErrnoException refused) {
      return OptionalLong.empty();
    }
  }

  OptionalLong threads() {
    try (Arena arena = Arena.ofConfined()) {
      return OptionalLong.of(proc_taskinfo.pti_threadnum(taskInfo(arena)));
    } catch (ErrnoException refused) {
      return OptionalLong.empty();
    }
  }

  private MemorySegment taskInfo(Arena arena) throws ErrnoException {
    MemorySegment info = proc_taskinfo.allocate(arena);
    c.procPidinfo(arena, pid, resource_h.PROC_PIDTASKINFO(), info);
    return info;
  }

  private long wiredBytes(Arena arena) throws ErrnoException {
    MemorySegment info = rusage_info_v0.allocate(arena);
    c.procPidRusage(arena, pid, resource_h.RUSAGE_INFO_V0(), info);
    return rusage_info_v0.ri_wired_size(info);
  }

  private long openDescriptors(Arena arena) throws ErrnoException {
    Listing descriptors = buffer -> c.procPidinfo(arena, pid, resource_h.PROC_PIDLISTFDS(), buffer);
    return bytesListed(arena, descriptors) / resource_h.PROC_PIDLISTFD_SIZE();
  }

  private long processesOfUser(Arena arena) throws ErrnoException {
    int uid = new MacUser(c).realUid();
    Listing pids = buffer -> c.procListpids(arena, resource_h.PROC_RUID_ONLY(), uid, buffer);
    return bytesListed(arena, pids) / resource_h.C_INT.byteSize();
  }

  private static long bytesListed(Arena arena, Listing listing) throws ErrnoException {
    // With no buffer, the call tells how much room is enough, and not how much is in use.
    long enoughRoom = listing.into(NULL);
    return listing.into(arena.allocate(enoughRoom, Long.BYTES));
  }
}
