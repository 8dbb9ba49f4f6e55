package io.github.jrlimit.internal.linux.proc;

import java.util.List;
import java.util.Optional;

/**
 * One line of {@code /proc/PID/cgroup}: a process's place in one hierarchy. See cgroups(7).
 *
 * <pre>
 * 4:cpu,cpuacct:/docker/1f        in version 1, which has a hierarchy for each set of controllers
 * 0::/system.slice/x.service      in version 2, which has one, and names no controller
 * </pre>
 */
public record Cgroup(List<String> controllers, String path) {
  /** Empty if the line has another shape. */
  static Optional<Cgroup> parse(String line) {
    String[] fields = line.split(":", 3);
    if (fields.length < 3) {
      return Optional.empty();
    }
    List<String> controllers = fields[1].isEmpty() ? List.of() : List.of(fields[1].split(",", -1));
    return Optional.of(new Cgroup(controllers, fields[2]));
  }

  public boolean isVersion2() {
    return controllers.isEmpty();
  }

  boolean isShownBy(Mount mount) {
    return isVersion2() ? mount.isCgroupV2() : mount.isCgroupV1For(controllers.getFirst());
  }
}
