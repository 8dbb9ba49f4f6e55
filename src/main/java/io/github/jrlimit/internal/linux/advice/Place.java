package io.github.jrlimit.internal.linux.advice;

import java.util.Optional;

/**
 * Where a process runs, as far as that can be detected. With both parts, the starter is in the
 * container. With neither, the place is unknown.
 */
record Place(Optional<Container> container, Optional<Starter> starter) {
  boolean isUnknown() {
    return container.isEmpty() && starter.isEmpty();
  }

  Optional<Service> service() {
    return starter.filter(Service.class::isInstance).map(Service.class::cast);
  }

  enum Engine {
    DOCKER,
    PODMAN,
    KUBERNETES
  }

  /**
   * A container.
   *
   * @param rootlessOwner empty if root runs it
   * @param init the limits of its first process, which no process in it can pass
   * @param initIsInSameCgroup false if that is the host's, as with {@code --pid=host}, or is
   *     unknown
   */
  record Container(
      Engine engine, Optional<Owner> rootlessOwner, HardLimits init, boolean initIsInSameCgroup) {}

  /**
   * The user of the host who runs a rootless container.
   *
   * @param isUidOfHost if not, it is the uid in the container, which is the same by default
   */
  record Owner(long uid, boolean isUidOfHost) {}

  /** What started the process, and so gave it its limits. */
  sealed interface Starter {}

  /**
   * A service of systemd.
   *
   * @param unit empty if its name cannot be found
   * @param isTransient whether systemd-run made it, so that it has no file to edit
   * @param manager present for a user service
   * @param usesPam whether it has {@code PAMName=}, so that PAM's limits overrule its own
   */
  record Service(
      Optional<String> unit, boolean isTransient, Optional<UserManager> manager, boolean usesPam)
      implements Starter {
    /** A system service, for a place that is unknown. */
    static final Service ANY = new Service(Optional.empty(), false, Optional.empty(), false);
  }

  /**
   * A login.
   *
   * @param manager present if the limits come through it, as for a terminal on a desktop
   */
  record Login(Optional<UserManager> manager) implements Starter {}

  record CronJob() implements Starter {}

  /** A user's own systemd. No service of that user can pass its limits. */
  record UserManager(long uid, HardLimits limits) {
    String unit() {
      return "user@" + uid + ".service";
    }
  }
}
