package io.github.jrlimit.internal.host;

import io.github.jrlimit.internal.freebsd.FreeBsd;
import io.github.jrlimit.internal.linux.Linux;
import io.github.jrlimit.internal.macos.MacOs;
import io.github.jrlimit.internal.platform.Platform;
import java.lang.foreign.ValueLayout;
import java.util.Optional;

/**
 * The running system, picked once. A failure is kept and thrown anew on each call, since an error
 * in a static initialiser would show its cause only the first time.
 *
 * @param platform null if there is an obstacle
 */
public record Host(Platform platform, String obstacle) {
  private static final Host RUNNING =
      pick(
          System.getProperty("os.name", ""),
          System.getProperty("os.arch", ""),
          ValueLayout.ADDRESS.byteSize());

  public static Platform require() {
    if (RUNNING.platform == null) {
      throw new UnsupportedOperationException(RUNNING.obstacle);
    }
    return RUNNING.platform;
  }

  public static Optional<Platform> find() {
    return Optional.ofNullable(RUNNING.platform);
  }

  static Host pick(String os, String arch, long pointerBytes) {
    if (pointerBytes != Long.BYTES) {
      return refuse("jrlimit needs a 64-bit JVM, and this one is 32-bit (" + arch + ")");
    }
    if (arch.startsWith("mips") || arch.startsWith("sparc") || arch.startsWith("alpha")) {
      return refuse(
          "jrlimit does not support %s on %s: MIPS, SPARC and Alpha number resources differently"
              .formatted(os, arch));
    }
    try {
      return switch (os) {
        case "Linux" -> use(Linux.host());
        case "Mac OS X", "macOS", "Darwin" -> use(MacOs.host());
        case "FreeBSD" -> use(FreeBsd.host());
        default -> refuse("jrlimit supports Linux, macOS and FreeBSD, and this system is " + os);
      };
    } catch (LinkageError e) {
      return refuse(explain(e.getCause() == null ? e : e.getCause()));
    }
  }

  private static Host use(Platform platform) {
    FolderClasses.loadAll();
    return new Host(platform, "");
  }

  private static Host refuse(String obstacle) {
    return new Host(null, obstacle);
  }

  private static String explain(Throwable cause) {
    Module module = Host.class.getModule();
    return cause instanceof IllegalCallerException
        ? "jrlimit is denied native access: start java with --enable-native-access="
            + (module.isNamed() ? module.getName() : "ALL-UNNAMED")
        : "jrlimit cannot call the C library from this JVM: " + cause;
  }
}
