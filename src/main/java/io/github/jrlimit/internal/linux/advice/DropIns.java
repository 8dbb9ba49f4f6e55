package io.github.jrlimit.internal.linux.advice;

import java.util.ArrayList;
import java.util.List;

/**
 * Names a drop-in that systemd reads last. It reads those of all its folders in the order of their
 * names, so the override.conf of "systemctl edit" loses to a ulimit.conf: see systemd.unit(5).
 */
final class DropIns {
  private static final String SUFFIX = ".conf";
  private static final List<String> ROOTS = List.of("/etc", "/run", "/usr/lib");

  private DropIns() {}

  /** A name that sorts after each drop-in that can be seen of the service and of its manager. */
  static String lateName(Place place, FilesAndVariables visible) {
    String name = ConfigFolder.LATE_NAME;
    for (String folder : folders(place, visible)) {
      for (String other : visible.list(folder)) {
        if (other.endsWith(SUFFIX) && other.compareTo(name) > 0) {
          // Not that name itself, which would hide a file in another folder.
          name = other.substring(0, other.length() - SUFFIX.length()) + "_limits" + SUFFIX;
        }
      }
    }
    return name;
  }

  private static List<String> folders(Place place, FilesAndVariables visible) {
    if (place.service().isEmpty()) {
      return List.of();
    }
    Place.Service service = place.service().get();
    String unit = service.unit().orElse("");
    List<String> folders = new ArrayList<>();
    for (String root : ROOTS) {
      if (service.manager().isEmpty()) {
        folders.addAll(foldersOf(unit, root + "/systemd/system/"));
      } else {
        folders.addAll(foldersOf(unit, root + "/systemd/user/"));
        folders.addAll(foldersOf(service.manager().get().unit(), root + "/systemd/system/"));
      }
    }
    if (service.manager().isPresent() && visible.variable("HOME").isPresent()) {
      folders.addAll(foldersOf(unit, visible.variable("HOME").get() + "/.config/systemd/user/"));
    }
    return folders;
  }

  /** The unit's own, that of its template, and that of all services. */
  private static List<String> foldersOf(String unit, String parent) {
    String template = unit.replaceFirst("@.*\\.", "@.");
    return List.of(parent + unit + ".d", parent + template + ".d", parent + "service.d");
  }
}
