package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.linux.proc.Cgroups;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.util.Optional;

/** Names the bounds that a process cannot see from the place where it runs. */
public final class HiddenBounds {
  private HiddenBounds() {}

  /** A sentence for a thread that could not start, though no bound in sight is blamed. */
  public static String onThreads(Abi abi, ProcessFolder process) {
    PlaceFinder finder =
        new PlaceFinder(abi, process, FilesAndVariables.read(process), Cgroups.read(process));
    Optional<Place.Container> container = finder.find().container();
    if (container.isEmpty()) {
      return "A cgroup around the process may be hidden, or the machine may be short of memory.";
    }
    return switch (container.get().engine()) {
      case KUBERNETES ->
          "In Kubernetes it is often the kubelet's podPidsLimit, which a pod cannot see.";
      case DOCKER, PODMAN ->
          "In a container it may also be a parent cgroup or the user's threads on the host,"
              + " which a container cannot see.";
    };
  }
}
