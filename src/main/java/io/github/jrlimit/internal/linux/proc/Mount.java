package io.github.jrlimit.internal.linux.proc;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One line of {@code /proc/PID/mountinfo}, as described in proc_pid_mountinfo(5):
 *
 * <pre>
 * 41 32 0:36 /docker/1f /sys/fs/cgroup/pids rw shared:9 - cgroup cgroup rw,pids
 *            root       mountPoint                        type          options
 * </pre>
 */
record Mount(String root, String mountPoint, String type, List<String> options) {
  private static final String DASH = " - ";

  /** Empty if the line has another shape. */
  static Optional<Mount> parse(String line) {
    // Any number of optional fields may come before the dash.
    int dash = line.indexOf(DASH);
    if (dash < 0) {
      return Optional.empty();
    }
    String[] mount = line.substring(0, dash).split(" ", -1);
    String[] filesystem = line.substring(dash + DASH.length()).split(" ", -1);
    if (mount.length < 6 || filesystem.length != 3) {
      return Optional.empty();
    }
    String root = mount[3].translateEscapes(); // The kernel writes a space as \040, as Java can.
    String mountPoint = mount[4].translateEscapes();
    String type = filesystem[0];
    List<String> options = List.of(filesystem[2].split(",", -1));
    return Optional.of(new Mount(root, mountPoint, type, options));
  }

  boolean isCgroupV2() {
    return type.equals("cgroup2");
  }

  boolean isCgroupV1For(String controller) {
    return type.equals("cgroup") && options.contains(controller);
  }

  /**
   * The folders from the mount point down to a cgroup, given by its path in the hierarchy. There
   * are none if the cgroup is outside this mount, or outside this cgroup namespace.
   */
  List<File> foldersDownTo(String cgroupPath) {
    List<String> rootNames = names(root);
    List<String> pathNames = names(cgroupPath);
    if (pathNames.size() < rootNames.size()
        || !pathNames.subList(0, rootNames.size()).equals(rootNames)) {
      return List.of();
    }
    List<File> folders = new ArrayList<>();
    folders.add(new File(mountPoint));
    for (String name : pathNames.subList(rootNames.size(), pathNames.size())) {
      if (name.equals("..")) {
        return List.of();
      }
      folders.add(new File(folders.getLast(), name));
    }
    return folders;
  }

  private static List<String> names(String path) {
    List<String> names = new ArrayList<>();
    for (String name : path.split("/", -1)) {
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return names;
  }
}
