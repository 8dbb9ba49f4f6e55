package io.github.jrlimit.internal.launch;

import io.github.jrlimit.internal.kernel.OwnCalls;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds out beforehand whether a spawn would run out of descriptors, because the JDK does harm when
 * it does. In forkAndExec of ProcessImpl_md.c, a pipe that cannot be made leads it to close two
 * descriptors whose numbers it never set. One is mostly 0, this JVM's standard input.
 */
final class DescriptorProbe {
  private static final int PER_PIPE = 2;

  /** Every spawn takes two pipes for the JDK's own use. */
  private static final int JDK_PIPES = 2;

  private DescriptorProbe() {}

  /** Opens as many files as the spawn would, and closes them. Returns the refusal, if one came. */
  static Optional<IOException> findShortage(ProcessBuilder builder, OwnCalls calls)
      throws IOException {
    int needed =
        JDK_PIPES * PER_PIPE
            + descriptorsFor(builder.redirectInput())
            + descriptorsFor(builder.redirectOutput())
            + descriptorsFor(builder.redirectError());
    List<FileInputStream> files = new ArrayList<>();
    try {
      while (files.size() < needed) {
        files.add(new FileInputStream("/dev/null"));
      }
      return Optional.empty();
    } catch (FileNotFoundException refusal) {
      // The cause may also be that there is no /dev.
      return calls.descriptorShortage().isPresent() ? Optional.of(refusal) : Optional.empty();
    } finally {
      for (FileInputStream file : files) {
        file.close();
      }
    }
  }

  private static int descriptorsFor(Redirect redirect) {
    return switch (redirect.type()) {
      case PIPE -> PER_PIPE;
      case READ, WRITE, APPEND -> 1;
      case INHERIT -> 0;
    };
  }
}
