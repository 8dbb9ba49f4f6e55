package io.github.jrlimit.docs;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Java statements that a page shows.
 *
 * @param sample the block of plain text that follows them, if one does
 */
record Snippet(Path page, long line, String code, Optional<String> sample) {
  private static final String PROGRAM =
      """
      import io.github.jrlimit.*;
      import io.github.jrlimit.docs.HeapLeakError;
      import io.micrometer.core.instrument.Gauge;
      import java.io.*;
      import java.lang.foreign.*;
      import java.nio.file.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.function.*;
      import static io.github.jrlimit.Resource.*;
      import static io.github.jrlimit.docs.SnippetMain.Metrics.registry;
      import static io.github.jrlimit.docs.SnippetMain.doWork;

      public final class %s {
        public static void run() throws Exception {
          HeapLeakError.free(); // Loads the class, while there is room.
          try {
      %s
          } finally {
            HeapLeakError.free(); // Reflection needs room to pass a failure on.
          }
        }
      }
      """;

  String className() {
    return toString().replaceAll("\\W", "_");
  }

  /** A class that runs the statements, with stand-ins for a reader's own pid and unit file. */
  String source() {
    String statements =
        code.replace("(4242)", "(Long.getLong(\"otherPid\"))").replace("/etc/systemd/system/", "");
    return PROGRAM.formatted(className(), statements);
  }

  boolean warnsOfLoweringAHardLimit() {
    return code.contains("Lowers the hard limit for good");
  }

  @Override
  public String toString() {
    return page + ":" + line;
  }
}
