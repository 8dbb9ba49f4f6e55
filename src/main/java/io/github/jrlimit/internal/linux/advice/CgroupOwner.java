package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.linux.advice.Place.Engine;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Who sets the caps of a cgroup. A change by anyone else is refused, or is soon undone. */
enum CgroupOwner {
  /** The service that the process runs in. */
  OWN_SERVICE,
  /** The container that the process runs in. */
  OWN_CONTAINER,
  /** The Kubernetes pod around that container. */
  POD,
  /** The kubelet, for all the pods of a node. */
  NODE,
  /** Another unit of the systemd that is nearest to the process, such as a slice. */
  SYSTEM_UNIT,
  /** Another unit of a user's own systemd. */
  USER_UNIT,
  /** A unit of the host's systemd, around the container. */
  HOST_UNIT,
  /** No tool that is known, so its files are written by hand. */
  NO_TOOL,
  /** The same, for a cgroup around the container. */
  NO_TOOL_ON_HOST,
  /** Something outside the process's cgroup namespace. */
  OUT_OF_SIGHT;

  /** Takes the folders of one cgroup and its visible parents, outermost first. */
  static Map<File, CgroupOwner> ofEach(List<File> folders, Place place) {
    List<String> names = folders.stream().map(File::getName).toList();
    Map<File, CgroupOwner> owners = new HashMap<>();
    for (int i = 0; i < folders.size(); i++) {
      owners.put(
          folders.get(i),
          of(names.subList(0, i), names.get(i), names.subList(i + 1, names.size()), place));
    }
    return owners;
  }

  private static CgroupOwner of(List<String> above, String name, List<String> below, Place place) {
    if (below.stream().anyMatch(CgroupNames::isContainer)) {
      return aroundContainer(above, name, below.getFirst(), place);
    }
    if (above.isEmpty()) {
      return ofOutermost(below, place);
    }
    // crun puts the processes, and the caps too, one level below the container's scope.
    boolean isCrunsLeaf = name.equals("container") && CgroupNames.isContainer(above.getLast());
    if (place.container().isPresent() && (CgroupNames.isContainer(name) || isCrunsLeaf)) {
      return OWN_CONTAINER;
    }
    if (!CgroupNames.isUnit(name)) {
      return NO_TOOL;
    }
    if (place.service().flatMap(Service::unit).equals(Optional.of(CgroupNames.unit(name)))) {
      return OWN_SERVICE;
    }
    return isBelowUserManager(above) ? USER_UNIT : SYSTEM_UNIT;
  }

  private static CgroupOwner aroundContainer(
      List<String> above, String name, String child, Place place) {
    if (place.container().filter(container -> hasPods(container.engine())).isPresent()) {
      return CgroupNames.isContainer(child) ? POD : NODE;
    }
    if (!CgroupNames.isUnit(name)) {
      return NO_TOOL_ON_HOST;
    }
    return isBelowUserManager(above) ? USER_UNIT : HOST_UNIT;
  }

  private static boolean hasPods(Engine engine) {
    return switch (engine) {
      case KUBERNETES -> true;
      case DOCKER, PODMAN -> false;
    };
  }

  /** The true root has no caps. So this is a cgroup that is shown as the root, without its name. */
  private static CgroupOwner ofOutermost(List<String> below, Place place) {
    if (place.service().isPresent() && below.stream().noneMatch(CgroupNames::isUnit)) {
      return OWN_SERVICE;
    }
    return place.container().isPresent() || place.isUnknown() ? OWN_CONTAINER : OUT_OF_SIGHT;
  }

  private static boolean isBelowUserManager(List<String> above) {
    return above.stream().anyMatch(name -> CgroupNames.uidOfUserManager(name).isPresent());
  }
}
