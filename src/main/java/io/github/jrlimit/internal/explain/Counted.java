package io.github.jrlimit.internal.explain;

import io.github.jrlimit.internal.base.ByteSizes;

/** What a bound counts, and so what a process runs out of. */
public enum Counted {
  OPEN_FILES("open files"),
  THREADS("threads"),
  PROCESSES("processes"),
  ADDRESS_SPACE("address space"),
  DATA("memory for data"),
  MAPS(Wording.MAPS),
  FILE_SIZE("room in a file"),
  INOTIFY_INSTANCES("inotify instances"),
  INOTIFY_WATCHES("inotify watches");

  private final String words;

  Counted(String words) {
    this.words = words;
  }

  String words() {
    return words;
  }

  boolean isBytes() {
    return switch (this) {
      case ADDRESS_SPACE, DATA, FILE_SIZE -> true;
      case OPEN_FILES, THREADS, PROCESSES, MAPS, INOTIFY_INSTANCES, INOTIFY_WATCHES -> false;
    };
  }

  String amount(long figure) {
    return isBytes() ? ByteSizes.rounded(figure) : Long.toString(figure);
  }
}
