package io.github.jrlimit;

import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.platform.Errno;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.internal.platform.RawLimit;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One process on one platform: makes single calls on it, and turns their failures into exceptions.
 *
 * @param other the process, if it is not this one
 */
record Target(Platform platform, Optional<ProcessHandle> other) {
  static Target self(Platform platform) {
    return new Target(platform, Optional.empty());
  }

  static Target of(Platform platform, ProcessHandle process) {
    if (process.equals(ProcessHandle.current())) {
      return self(platform);
    }
    if (platform.callForOthers().isEmpty()) {
      throw new UnsupportedOperationException(
          platform.name()
              + " has no interface to the limits of another process, as Linux and FreeBSD do;"
              + " LimitedProcess can start a child under limits");
    }
    return new Target(platform, Optional.of(process));
  }

  void requireSupported(Resource resource) {
    if (!platform.supports(Objects.requireNonNull(resource, "resource"))) {
      throw new UnsupportedOperationException(
          "this %s system has no %s limit, which exists on %s"
              .formatted(platform.name(), resource, resource.systems()));
    }
  }

  void requireSettable(Resource resource, Limit limit) {
    requireSupported(resource);
    requireSafe(resource, Objects.requireNonNull(limit, "limit").soft());
    requireSafe(resource, limit.hard());
  }

  void requireSafe(Resource resource, OptionalLong bound) {
    if (bound.orElse(0) > platform.largestSafe(resource)) {
      throw new IllegalArgumentException(
          "%s limit %s would overflow in %s and kill the process: write unlimited, or at most %s"
              .formatted(
                  resource, bound.getAsLong(), platform.name(), platform.largestSafe(resource)));
    }
  }

  Limit get(Resource resource) {
    return platform.toLimit(read(resource));
  }

  RawLimit read(Resource resource) {
    requireSupported(resource);
    try {
      RawLimit limit = platform.get(pid(), resource);
      // Afterwards: if the process is alive now, its pid was not reused before the call.
      requireAlive();
      return limit;
    } catch (ErrnoException e) {
      throw refusal(endedOr(e)).of(resource);
    }
  }

  /** Returns what the kernel kept. */
  Limit write(Resource resource, RawLimit limit) {
    try {
      requireAlive();
      platform.set(pid(), resource, limit);
    } catch (ErrnoException e) {
      throw refusal(e).ofSet(resource, platform.toLimit(limit), get(resource));
    }
    try {
      return platform.toLimit(platform.keepsExactly() ? limit : platform.get(pid(), resource));
    } catch (ErrnoException endedByTheNewLimit) {
      return platform.toLimit(limit);
    }
  }

  OptionalLong usage(Resource resource) {
    requireSupported(resource);
    OptionalLong usage;
    try {
      usage = platform.usage(pid(), resource);
    } catch (ErrnoException notCounted) {
      usage = OptionalLong.empty();
    }
    try {
      requireAlive();
      return usage;
    } catch (ErrnoException e) {
      throw refusal(e).of(resource);
    }
  }

  /**
   * A refusal that is certain without the call, which FreeBSD would let pass with another value.
   */
  ResourceLimitException softAboveHard(Resource resource, OptionalLong soft, Limit current) {
    String call = other.isEmpty() ? "setrlimit" : callForOthers();
    return refusal(platform.failure(call, Errno.EINVAL)).ofSoftAboveHard(resource, soft, current);
  }

  String name() {
    return other.map(process -> "process " + process.pid()).orElse("this process");
  }

  String user() {
    return other.isEmpty()
        ? System.getProperty("user.name", "")
        : other.get().info().user().orElse("");
  }

  private int pid() throws ErrnoException {
    if (other.isEmpty()) {
      return Platform.SELF;
    }
    long pid = other.get().pid();
    if (pid <= 0 || pid > Integer.MAX_VALUE) {
      throw platform.failure(callForOthers(), Errno.ESRCH);
    }
    return (int) pid;
  }

  /** A handle knows when its process started, so it is not fooled by a reused pid. */
  private void requireAlive() throws ErrnoException {
    if (other.isPresent() && (!other.get().isAlive() || platform.isZombie(pid()))) {
      // With no free descriptor, Linux's JDK takes every process for dead, even this one.
      boolean canTell = ProcessHandle.current().isAlive();
      throw platform.failure(callForOthers(), canTell ? Errno.ESRCH : Errno.EMFILE);
    }
  }

  /** The pid may now be that of a process which is not ours to read. */
  private ErrnoException endedOr(ErrnoException failure) {
    try {
      requireAlive();
      return failure;
    } catch (ErrnoException ended) {
      return ended;
    }
  }

  private String callForOthers() {
    return platform.callForOthers().orElseThrow();
  }

  private Refusal refusal(ErrnoException failure) {
    OptionalLong pid = other.isEmpty() ? OptionalLong.empty() : OptionalLong.of(other.get().pid());
    return new Refusal(platform, pid, failure);
  }
}
