package io.github.jrlimit.internal.explain;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What macOS and FreeBSD share: figures that take no descriptor, no marks, and no inotify. */
public abstract class BsdSuspects implements SystemSuspects {
  private final String sysctlOnThreads;

  /** Takes the sysctl that bounds the threads of one process. */
  protected BsdSuspects(String sysctlOnThreads) {
    this.sysctlOnThreads = sysctlOnThreads;
  }

  /** How many threads this process has; empty if that cannot be read. */
  protected abstract OptionalLong threads();

  @Override
  public final Optional<String> whyUnreadable() {
    return Optional.empty();
  }

  @Override
  public final OptionalLong markOfFiles() {
    return OptionalLong.empty();
  }

  @Override
  public final String whatElseStopsAThread() {
    OptionalLong threads = threads();
    String has = threads.isPresent() ? "; the process has " + threads.getAsLong() + " threads" : "";
    return "Here NPROC does not count threads, and the usual cause is "
        + sysctlOnThreads
        + has
        + ".";
  }

  @Override
  public final String whatElseStopsAProcess() {
    return "All users together may have reached kern.maxproc.";
  }

  @Override
  public final List<Suspect> maps() {
    return List.of();
  }

  @Override
  public final List<Suspect> inotifyInstances() {
    return List.of();
  }

  @Override
  public final List<Suspect> inotifyWatches() {
    return List.of();
  }
}
