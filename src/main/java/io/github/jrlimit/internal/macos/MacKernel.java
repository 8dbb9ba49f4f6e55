package io.github.jrlimit.internal.macos;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.Kernel;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.libc.NativeCLibrary;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Optional;

/** The rules of macOS. */
public final class MacKernel extends Kernel {
  public MacKernel(CLibrary c) {
    super("macOS", new MacAbi(), c, "", Long.MAX_VALUE);
  }

  public static Kernel host() {
    return new MacKernel(new NativeCLibrary(new MacAbi()));
  }

  @Override
  public Optional<Cap> ceiling(Resource resource) {
    return switch (resource) {
      case NOFILE -> Sysctl.read(c, "kern.maxfilesperproc", Cap.Kind.SILENT_CEILING);
      case NPROC ->
          Sysctl.read(c, isRoot(false) ? "kern.maxproc" : "kern.maxprocperuid", Cap.Kind.CEILING);
      default -> Optional.empty();
    };
  }

  /** kern.maxprocperuid is not among them: fork never reads it. */
  @Override
  public List<Cap> caps(int pid, Resource resource) {
    return Sysctl.caps(c, resource, ceiling(resource));
  }

  @Override
  public Optional<String> exemption(int pid, Resource resource) {
    return resource == Resource.NPROC && isRoot(true) ? Optional.of("root") : Optional.empty();
  }

  private boolean isRoot(boolean real) {
    try (Arena arena = Arena.ofConfined()) {
      return (real ? c.getuid(arena) : c.geteuid(arena)) == 0;
    } catch (ErrnoException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** libproc gives CPU time in ticks whose length differs by processor, so getrusage is used. */
  @Override
  public Optional<Long> usage(int pid, Resource resource) throws ErrnoException {
    return resource == Resource.CPU
        ? ownCpuSeconds()
        : new MacUsage(c, (int) ProcessHandle.current().pid()).of(resource);
  }

  @Override
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    if (errno != Errno.EINVAL || !List.of(AS, DATA, RSS, STACK).contains(resource)) {
      return Optional.empty();
    }
    if (resource != STACK) {
      return Optional.of(
          "macOS refuses a soft limit below what is already mapped, often hundreds of GiB;"
              + " ask for more than usage(AS), or for unlimited");
    }
    return Optional.of(
        (Bounds.exceeds(current.soft(), asked.soft())
                ? "macOS lets only the main thread lower the stack limit, and Java runs on others"
                : "macOS fixes the stack limit of a program that was linked with a stack size")
            + "; set it before the JVM starts, or for a child with LimitedProcess");
  }
}
