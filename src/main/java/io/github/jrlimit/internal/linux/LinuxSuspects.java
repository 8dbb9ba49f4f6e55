package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.explain.SystemSuspects;
import io.github.jrlimit.internal.explain.Verdict;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.linux.advice.HiddenBounds;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.util.List;
import java.util.OptionalLong;

/** The bounds of Linux that belong to no resource, and those that cannot be seen. */
final class LinuxSuspects implements SystemSuspects {
  static final String MAX_MAP_COUNT = "vm.max_map_count";
  private static final String MAX_INSTANCES = "fs.inotify.max_user_instances";
  private static final String MAX_WATCHES = "fs.inotify.max_user_watches";

  /** A thread's stack takes two, and malloc may add as many for it. */
  private static final long MAPS_OF_ONE_CALL = 4;

  private final Abi abi;
  private final ProcessFolder self;

  private LinuxSuspects(Abi abi, ProcessFolder self) {
    this.abi = abi;
    this.self = self;
  }

  static SystemSuspects of(Abi abi, ProcFs proc) {
    return new LinuxSuspects(abi, new ProcessFolder(proc, Pid.SELF));
  }

  @Override
  public boolean dataCountsMaps() {
    return true;
  }

  @Override
  public OptionalLong threads() {
    return self.status().threads();
  }

  @Override
  public String whatElseStopsAThread() {
    if (threads().isEmpty()) {
      return "None can be seen just now, as that takes /proc and a free descriptor.";
    }
    return HiddenBounds.onThreads(abi, self);
  }

  @Override
  public String whatElseStopsAProcess() {
    return whatElseStopsAThread();
  }

  @Override
  public List<Verdict> maps() {
    OptionalLong most = self.proc().sysctl(MAX_MAP_COUNT);
    OptionalLong lines = self.proc().ownMaps();
    if (most.isEmpty() || lines.isEmpty()) {
      return List.of();
    }
    // The kernel allows one more than the sysctl says, and may list a page that it does not count.
    long used = Math.min(lines.getAsLong(), most.getAsLong());
    long remaining = most.getAsLong() - used;
    if (!Verdict.isNear(remaining, MAPS_OF_ONE_CALL, used)) {
      return List.of();
    }
    String figures = Verdict.inUse(used, most.getAsLong());
    return List.of(
        new Verdict(
            remaining / MAPS_OF_ONE_CALL, Verdict.ranOut("memory maps", figures, MAX_MAP_COUNT)));
  }

  @Override
  public List<Verdict> inotifyInstances() {
    OptionalLong most = self.proc().sysctl(MAX_INSTANCES);
    if (most.isEmpty()) {
      return List.of();
    }
    long own = self.countDescriptorsOf("anon_inode:inotify");
    String figures = "it has " + own + " of the " + most.getAsLong() + " that its user may have";
    String text = Verdict.ranOut("inotify instances", figures, MAX_INSTANCES);
    if (own < most.getAsLong()) {
      text += " The user's other processes have the rest, unless files were closed since.";
    }
    return List.of(new Verdict(Math.max(0, most.getAsLong() - own), text));
  }

  @Override
  public List<Verdict> inotifyWatches() {
    OptionalLong most = self.proc().sysctl(MAX_WATCHES);
    String all = most.isPresent() ? "all " + most.getAsLong() : "all";
    String figures = "its user had " + all + " in use";
    return List.of(new Verdict(0, Verdict.ranOut("inotify watches", figures, MAX_WATCHES)));
  }
}
