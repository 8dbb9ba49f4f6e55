package io.github.jrlimit.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.OS;

/** Programs that tests run. */
public final class Programs {
  /** A shell whose ulimit has known letters and units. */
  public static final String SHELL = OS.FREEBSD.isCurrentOs() ? "/bin/sh" : "/bin/bash";

  /**
   * An option for a JVM whose files or threads a test counts. Without it the JVM starts and ends
   * compiler threads as it goes, and opens its cgroup's files to decide that.
   */
  public static final String STEADY_JVM = "-XX:-UseDynamicNumberOfCompilerThreads";

  /** A script that is busy for many seconds, but ends by itself should no limit end it. */
  public static final String BUSY = "i=0; while [ $((i += 1)) -lt 20000000 ]; do :; done";

  private Programs() {}

  public static String jdk(String tool) {
    return Path.of(System.getProperty("java.home"), "bin", tool).toString();
  }

  public static ProcessBuilder sh(String script, String... words) {
    List<String> command = new ArrayList<>(List.of("sh", "-c", script));
    command.addAll(List.of(words));
    return new ProcessBuilder(command);
  }

  public static Path executable(Path file, String text) throws IOException {
    return Files.setPosixFilePermissions(
        Files.writeString(file, text), PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
