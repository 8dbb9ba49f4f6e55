package io.github.jrlimit.internal.linux.proc;

import io.github.jrlimit.internal.kernel.Pid;
import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The cgroups of one process, in version 1, version 2 or both, and where they are mounted. */
public final class Cgroups {
  private final List<Cgroup> cgroups;
  private final List<Mount> mounts;

  private Cgroups(List<Cgroup> cgroups, List<Mount> mounts) {
    this.cgroups = cgroups;
    this.mounts = mounts;
  }

  public static Cgroups read(ProcessFolder process) {
    List<Cgroup> cgroups = new ArrayList<>();
    for (String line : KernelFiles.lines(process.read("cgroup").orElse(""))) {
      Optional<Cgroup> cgroup = Cgroup.parse(line);
      if (cgroup.isPresent()) {
        cgroups.add(cgroup.get());
      }
    }
    // The files are opened by this process, so its mounts count, whichever process is asked about.
    return new Cgroups(cgroups, visibleMounts(new ProcessFolder(process.proc(), Pid.SELF)));
  }

  /** A later mount hides an earlier one at the same mount point. */
  private static List<Mount> visibleMounts(ProcessFolder self) {
    Map<String, Mount> byMountPoint = new LinkedHashMap<>();
    for (String line : KernelFiles.lines(self.read("mountinfo").orElse(""))) {
      Optional<Mount> mount = Mount.parse(line);
      if (mount.isPresent()) {
        byMountPoint.put(mount.get().mountPoint(), mount.get());
      }
    }
    return List.copyOf(byMountPoint.values());
  }

  /**
   * The cgroup for a controller, such as "pids" or "name=systemd": that of version 1 if it has the
   * controller, and otherwise that of version 2.
   */
  public Optional<Cgroup> forController(String controller) {
    Optional<Cgroup> version2 = Optional.empty();
    for (Cgroup cgroup : cgroups) {
      if (cgroup.controllers().contains(controller)) {
        return Optional.of(cgroup);
      }
      if (cgroup.isVersion2()) {
        version2 = Optional.of(cgroup);
      }
    }
    return version2;
  }

  /** The folders of a cgroup's visible parents, outermost first, and then its own. */
  public List<File> folders(Cgroup cgroup) {
    List<File> longest = List.of();
    for (Mount mount : mounts) {
      if (cgroup.isShownBy(mount)) {
        List<File> folders = mount.foldersDownTo(cgroup.path());
        if (folders.size() > longest.size()) {
          longest = folders;
        }
      }
    }
    return longest;
  }
}
