package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Steps for a cgroup that no known tool looks after. See cgroups(7). */
final class CgroupFileAdvice {
  /** A tenth of each second, by default. The budgets of a cgroup's children must fit in its own. */
  private static final long REAL_TIME_MICROSECONDS = 100_000;

  private final CgroupTree tree;

  CgroupFileAdvice(CgroupTree tree) {
    this.tree = tree;
  }

  /** Takes "", or words such as " on the host". */
  Step write(Cap.InCgroup cap, long value, String where) {
    List<String> lines = new ArrayList<>();
    if (cap.file() == CgroupFile.CPU_RT_RUNTIME_US) {
      for (File folder : tree.withoutRealTime()) {
        lines.add(echo(REAL_TIME_MICROSECONDS, folder, cap.file().fileName()));
      }
    } else {
      // Version 1 refuses a limit on memory above that on memory plus swap. Where that must rise
      // first, it rises by as much as the other does.
      long withSwap = tree.withSwap().getOrDefault(cap.folder(), Long.MAX_VALUE);
      if (cap.file() == CgroupFile.MEMORY_LIMIT_IN_BYTES && withSwap < value) {
        lines.add(echo(value + withSwap - cap.value(), cap.folder(), CgroupTree.WITH_SWAP_FILE));
      }
      lines.add(echo(value, cap.folder(), cap.file().fileName()));
    }
    return new Step(
        "Run this as root"
            + where
            + ". It takes effect at once, and lasts as long as that folder does",
        lines);
  }

  static Step outOfSight(Cap.InCgroup cap, long value) {
    String what =
        switch (cap.file()) {
          case PIDS_MAX -> "processes and threads";
          case MEMORY_MAX, MEMORY_LIMIT_IN_BYTES, HIERARCHICAL_MEMORY_LIMIT -> "bytes of memory";
          case CPU_RT_RUNTIME_US -> "microseconds";
        };
    String heading =
        "The limit in %s is set from outside, for a container, pod or slice around this process."
            + " Find it on the host, and raise it to %s %s";
    return new Step(heading.formatted(cap.source(), value, what));
  }

  private static String echo(long value, File folder, String name) {
    return "echo " + value + " > " + ShellWords.quote(new File(folder, name).getPath());
  }
}
