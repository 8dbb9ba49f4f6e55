package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.util.Optional;
import java.util.stream.Stream;

/** Programs and files of the system that a test cannot do without. */
public final class Tools {
  private Tools() {}

  /** The path of a program on the PATH, or of a file that is given by its own path. */
  public static String require(String name) {
    Optional<File> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1))
            .map(folder -> name.startsWith("/") ? new File(name) : new File(folder, name))
            .filter(File::isFile)
            .findFirst();
    require(found.isPresent(), name);
    return found.orElseThrow().getPath();
  }

  /** Skips the test if a tool is missing; but fails it in CI, which installs all that it can. */
  public static void require(boolean installed, String tool) {
    boolean isExcused = tool.equals(System.getenv("JRLIMIT_MAY_LACK"));
    if (Boolean.parseBoolean(System.getenv("JRLIMIT_REQUIRE_TOOLS")) && !isExcused) {
      assertThat(installed).as("%s is installed", tool).isTrue();
    }
    assumeTrue(installed, "needs " + tool);
  }
}
