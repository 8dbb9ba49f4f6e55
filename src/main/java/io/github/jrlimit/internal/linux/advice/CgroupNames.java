package io.github.jrlimit.internal.linux.advice;

import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the name of one cgroup shows of who made it. */
final class CgroupNames {
  /** As in "docker-ID.scope", "libpod-payload-ID" or just "ID". */
  private static final Pattern CONTAINER = Pattern.compile("(.*[-:])?\\p{XDigit}{64}(\\.scope)?");

  /** As in "user@1000.service". */
  private static final Pattern USER_MANAGER = Pattern.compile("user@(?<uid>\\d{1,10})\\.service");

  private CgroupNames() {}

  /** Podman's monitor, conmon, has the container's id in its name, but runs beside it. */
  static boolean isContainer(String name) {
    return CONTAINER.matcher(name).matches() && !name.contains("conmon");
  }

  static boolean isUnit(String name) {
    return name.endsWith(".service") || name.endsWith(".scope") || name.endsWith(".slice");
  }

  static boolean isLoginSession(String name) {
    return name.startsWith("session-") && name.endsWith(".scope");
  }

  /** Empty unless it is the cgroup of a user's own systemd. */
  static OptionalLong uidOfUserManager(String name) {
    Matcher manager = USER_MANAGER.matcher(name);
    return manager.matches()
        ? OptionalLong.of(Long.parseLong(manager.group("uid")))
        : OptionalLong.empty();
  }

  /** systemd puts "_" before a name that the kernel might take for a file, as in "_cpu.slice". */
  static String unit(String name) {
    return name.startsWith("_") ? name.substring(1) : name;
  }
}
