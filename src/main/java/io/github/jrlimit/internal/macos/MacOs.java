package io.github.jrlimit.internal.macos;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.Bounds;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Shell;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.libc.NativeCLibrary;
import io.github.jrlimit.internal.platform.Ceiling;
import io.github.jrlimit.internal.platform.Errno;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.platform.Remedy;
import io.github.jrlimit.internal.platform.Sysctl;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The rules of macOS. */
public final class MacOs extends Platform {
  public MacOs(CLibrary c) {
    super(new MacAbi(), c);
  }

  public static Platform host() {
    return new MacOs(NativeCLibrary.of(new MacAbi()));
  }

  @Override
  public String name() {
    return "macOS";
  }

  @Override
  public Optional<Ceiling> ceiling(Resource resource) {
    return switch (resource) {
      case NOFILE -> Sysctl.ceiling(c, "kern.maxfilesperproc", true);
      case NPROC -> Sysctl.ceiling(c, isRoot() ? "kern.maxproc" : "kern.maxprocperuid", false);
      default -> Optional.empty();
    };
  }

  private boolean isRoot() {
    try (Arena arena = Arena.ofConfined()) {
      return c.geteuid(arena) == 0;
    } catch (ErrnoException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** libproc gives CPU time in ticks whose length differs by processor, so getrusage is used. */
  @Override
  public OptionalLong usage(int pid, Resource resource) throws ErrnoException {
    return resource == Resource.CPU
        ? ownCpuSeconds()
        : new MacUsage(c, (int) ProcessHandle.current().pid()).of(resource);
  }

  @Override
  public long maxRssUnit() {
    return 1;
  }

  @Override
  public Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current) {
    if (errno != Errno.EINVAL || !mayRefuseLowering(resource)) {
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

  @Override
  public boolean mayRefuseLowering(Resource resource) {
    return resource == AS || resource == RSS || resource == DATA || resource == STACK;
  }

  @Override
  public Optional<String> alters(Map<Resource, Limit> limits) {
    return limits.containsKey(AS)
            && limits.containsKey(RSS)
            && !limits.get(AS).equals(limits.get(RSS))
        ? Optional.of("AS and RSS are one limit on macOS, but differ here; give only one of them")
        : Optional.empty();
  }

  @Override
  public List<Remedy.Step> steps(Remedy remedy) {
    return MacAdvice.steps(remedy, toRaw(remedy.limit().soft()));
  }

  /** Not /bin/sh, which can be set to be any of three shells, with different units. */
  @Override
  public List<Launcher> launchers() {
    return List.of(Shell.BASH);
  }
}
