package io.github.jrlimit.internal.explain;

/** What a failure says went wrong. */
enum Symptom {
  /** EMFILE. */
  NO_DESCRIPTOR,
  /** ENFILE. */
  NO_FILE_IN_SYSTEM,
  NO_THREAD,
  /** EAGAIN, from a spawn. */
  NO_PROCESS,
  /** The JDK reports errno, which the posix_spawn of musl and of macOS does not set. */
  SPAWN_FAILED_WITH_NO_ERRNO,
  /** So it does if it has no descriptor with which to load its libraries. */
  SPAWN_HELPER_DIED,
  MAP_FAILED,
  ALLOCATION_FAILED,
  /** EFBIG. */
  FILE_TOO_LARGE,
  /** EMFILE, which inotify_init(2) gives for two causes. */
  NO_INOTIFY_INSTANCE,
  NO_INOTIFY_WATCH
}
