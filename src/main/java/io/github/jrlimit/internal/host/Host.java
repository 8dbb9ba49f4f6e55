package io.github.jrlimit.internal.host;

import io.github.jrlimit.internal.freebsd.FreeBsdPlatform;
import io.github.jrlimit.internal.linux.LinuxPlatform;
import io.github.jrlimit.internal.macos.MacPlatform;
import io.github.jrlimit.internal.platform.Platform;
import java.lang.foreign.ValueLayout;
import java.util.Optional;

/**
 * The running system, picked once. If jrlimit cannot work here, the reason is kept and thrown anew
 * on each call, since an error in a static initialiser would show its cause only the first time.
 */
public final class Host {
  private static final Host RUNNING =
      pick(
          System.getProperty("os.name", ""),
          System.getProperty("os.arch", ""),
          ValueLayout.ADDRESS.byteSize());

  private final Optional<Platform> platform;

  /** The message and the cause to throw, if there is no platform. */
  private final String whyNot;

  private final Optional<Throwable> cause;

  private Host(Optional<Platform> platform, String whyNot, Optional<Throwable> cause) {
    this.platform = platform;
    this.whyNot = whyNot;
    this.cause = cause;
  }

  public static boolean isSupported() {
    return RUNNING.platform.isPresent();
  }

  /** Throws {@link UnsupportedOperationException}, with the reason, if there is none. */
  public static Platform platform() {
    return RUNNING.requirePlatform();
  }

  Platform requirePlatform() {
    if (platform.isEmpty()) {
      throw new UnsupportedOperationException(whyNot, cause.orElse(null));
    }
    return platform.get();
  }

  static Host pick(String os, String arch, long pointerBytes) {
    if (pointerBytes != Long.BYTES) {
      return unsupported("jrlimit needs a 64-bit JVM, and this one is 32-bit (" + arch + ")");
    }
    if (arch.startsWith("mips") || arch.startsWith("sparc") || arch.startsWith("alpha")) {
      return unsupported(
          "jrlimit does not support %s on %s: MIPS, SPARC and Alpha number resources differently"
              .formatted(os, arch));
    }
    try {
      return switch (os) {
        case "Linux" -> supported(LinuxPlatform.ofThisMachine());
        case "Mac OS X", "macOS", "Darwin" -> supported(MacPlatform.ofThisMachine());
        case "FreeBSD" -> supported(FreeBsdPlatform.ofThisMachine());
        default ->
            unsupported("jrlimit supports Linux, macOS and FreeBSD, and this system is " + os);
      };
    } catch (LinkageError failure) {
      Throwable cause = failure.getCause() == null ? failure : failure.getCause();
      return new Host(Optional.empty(), explainLinkFailure(cause), Optional.of(cause));
    }
  }

  private static Host supported(Platform platform) {
    return new Host(Optional.of(platform), "", Optional.empty());
  }

  private static Host unsupported(String whyNot) {
    return new Host(Optional.empty(), whyNot, Optional.empty());
  }

  private static String explainLinkFailure(Throwable cause) {
    if (cause instanceof IllegalCallerException) {
      Module module = Host.class.getModule();
      return "jrlimit is denied native access: start java with --enable-native-access="
          + (module.isNamed() ? module.getName() : "ALL-UNNAMED");
    }
    return "jrlimit cannot call the C library from this JVM: " + cause;
  }
}
