package servers;

import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** What a request can make a server do wrong. It knows nothing of jrlimit. */
final class Faults {
  /** Far above the server's limits, so that a leak ends even if they were not set. */
  private static final int MOST_LEAKED = 2000;

  private static final List<FileInputStream> LEAKED = new ArrayList<>();

  private Faults() {}

  static void cause(String fault) throws IOException {
    switch (fault) {
      case "files" -> leakFiles();
      case "threads" -> leakThreads();
      case "ordinary" -> throw new IllegalStateException("An ordinary failure");
      default -> throw new IllegalArgumentException(fault);
    }
  }

  private static void leakFiles() throws IOException {
    while (LEAKED.size() < MOST_LEAKED) {
      LEAKED.add(new FileInputStream("/dev/null"));
    }
  }

  private static void leakThreads() {
    for (int i = 0; i < MOST_LEAKED; i++) {
      Thread.ofPlatform().daemon().start(Faults::waitForEver);
    }
  }

  private static void waitForEver() {
    while (true) {
      LockSupport.park();
    }
  }
}
