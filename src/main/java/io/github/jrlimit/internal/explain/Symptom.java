package io.github.jrlimit.internal.explain;

/** What a failure says went wrong. */
enum Symptom {
  /** EMFILE. */
  NO_DESCRIPTOR("A file could not be opened"),
  /** ENFILE. */
  NO_FILE_IN_SYSTEM("A file could not be opened"),
  NO_THREAD("A thread could not start"),
  /** EAGAIN, from a spawn. */
  NO_PROCESS("A program could not start"),
  /** The JDK reports errno, which the posix_spawn of musl and of macOS does not set. */
  SPAWN_FAILED_WITH_NO_ERRNO("A program could not start"),
  /** The helper dies if it has no descriptor with which to load its libraries. */
  SPAWN_HELPER_DIED("A program could not start"),
  MAP_FAILED("A file could not be mapped"),
  ALLOCATION_FAILED("Memory could not be allocated"),
  /** ENOMEM, from any call. */
  NO_MEMORY("A call was refused memory"),
  /** EFBIG. */
  FILE_TOO_LARGE("A file grew too large"),
  /** EMFILE, which inotify_init(2) gives for two causes. */
  NO_INOTIFY_INSTANCE("A watch service could not be opened"),
  NO_INOTIFY_WATCH("A folder could not be watched");

  private final String whatFailed;

  Symptom(String whatFailed) {
    this.whatFailed = whatFailed;
  }

  /** The opening of an answer that blames no bound. */
  String whatFailed() {
    return whatFailed;
  }
}
