package io.github.jrlimit.internal.explain;

import java.util.List;
import java.util.OptionalLong;

/** What differs from one system to another in explaining a failure of this process. */
public interface SystemSuspects {
  /** Whether DATA counts the memory that mmap gives, and so a thread's stack. */
  boolean dataCountsMaps();

  /** How many threads this process has; empty if that cannot be read. */
  OptionalLong threads();

  /** A sentence on what may have refused a thread, where no bound is near. */
  String whatElseStopsAThread();

  /** The same, for a new process. */
  default String whatElseStopsAProcess() {
    return "Processes may have ended since, or all users together may have reached kern.maxproc.";
  }

  /** The bound on the number of maps, if there is one and it is near. */
  default List<Verdict> maps() {
    return List.of();
  }

  /** The bound on the user's inotify instances. Other processes' share cannot be seen. */
  default List<Verdict> inotifyInstances() {
    return List.of();
  }

  /** The same, for watches. */
  default List<Verdict> inotifyWatches() {
    return List.of();
  }
}
