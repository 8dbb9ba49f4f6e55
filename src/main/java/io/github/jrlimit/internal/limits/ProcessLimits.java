package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** One process's limits: makes single calls on them, and turns their failures into exceptions. */
public final class ProcessLimits {
  private final OwnCalls ownCalls;
  private final Abi abi;
  private final Rules rules;
  private final SystemWording wording;

  /** Empty for the calling process. */
  private final Optional<OtherProcess> other;

  /** The calls that reach the process, whichever it is. */
  private final LimitCalls calls;

  private ProcessLimits(
      OwnCalls ownCalls, Rules rules, SystemWording wording, Optional<OtherProcess> other) {
    this.ownCalls = ownCalls;
    this.abi = ownCalls.abi();
    this.rules = rules;
    this.wording = wording;
    this.other = other;
    this.calls = other.isPresent() ? other.get().calls() : ownCalls;
  }

  public static ProcessLimits ofSelf(OwnCalls ownCalls, Rules rules, SystemWording wording) {
    return new ProcessLimits(ownCalls, rules, wording, Optional.empty());
  }

  public static ProcessLimits ofOther(
      OwnCalls ownCalls, Rules rules, SystemWording wording, OtherProcess other) {
    return new ProcessLimits(ownCalls, rules, wording, Optional.of(other));
  }

  public Abi abi() {
    return abi;
  }

  public Rules rules() {
    return rules;
  }

  public Failures failures() {
    OptionalLong otherPid =
        other.isPresent() ? OptionalLong.of(other.get().handle().pid()) : OptionalLong.empty();
    return new Failures(abi, wording, calls.setter(), otherPid);
  }

  public Pid pid() {
    return other.isPresent() ? Pid.ofOther(other.get().handle()) : Pid.SELF;
  }

  /** "this process", or "process 4242". */
  public String name() {
    return failures().processName();
  }

  /** EMFILE or ENFILE, if this is the calling process and it cannot open a file just now. */
  public Optional<Errno> descriptorShortage() {
    return other.isPresent() ? Optional.empty() : ownCalls.descriptorShortage(1);
  }

  /** In enum order. */
  public List<Resource> supportedResources() {
    List<Resource> supported = new ArrayList<>();
    for (Resource resource : Resource.values()) {
      if (rules.supports(resource)) {
        supported.add(resource);
      }
    }
    return supported;
  }

  public void requireSupported(Resource resource) {
    if (!rules.supports(Objects.requireNonNull(resource, "resource"))) {
      throw failures().unsupported(resource);
    }
  }

  /** Throws if this system lacks the resource, or the limit would overflow in its kernel. */
  public void requireSettable(Resource resource, Limit limit) {
    requireSupported(resource);
    Objects.requireNonNull(limit, "limit");
    requireNoOverflow(resource, limit.soft());
    requireNoOverflow(resource, limit.hard());
  }

  void requireNoOverflow(Resource resource, OptionalLong bound) {
    long largestSafe = rules.largestSafe(resource);
    if (bound.isPresent() && bound.getAsLong() > largestSafe) {
      throw failures().wouldOverflow(resource, bound.getAsLong(), largestSafe);
    }
  }

  /** The system's bound on the limit; empty if none is known. */
  public OptionalLong ceiling(Resource resource) {
    requireSupported(resource);
    Optional<Cap.Ceiling> ceiling = rules.ceiling(resource);
    return ceiling.isPresent() ? OptionalLong.of(ceiling.get().value()) : OptionalLong.empty();
  }

  public Limit get(Resource resource) {
    return abi.toLimit(read(resource));
  }

  public Map<Resource, Limit> getAll() {
    List<Resource> resources = supportedResources();
    Map<Resource, Limit> limits = new EnumMap<>(Resource.class);
    for (Map.Entry<Resource, RawLimit> entry : readOnTrust(resources).entrySet()) {
      limits.put(entry.getKey(), abi.toLimit(entry.getValue()));
    }
    requireAlive(resources.getFirst());
    return Collections.unmodifiableMap(limits);
  }

  /**
   * Reads supported limits for a check or a report. Those are most wanted where /proc or a free
   * descriptor is lacking, so the pid of a process that cannot be seen is taken on trust. The
   * caller reads what else it needs of the process, and then calls {@link #requireNotEnded}.
   */
  public Map<Resource, RawLimit> readOnTrust(List<Resource> resources) {
    try {
      return calls.getAll(resources);
    } catch (ErrnoException failure) {
      throw readFailed(failure, resources.getFirst());
    }
  }

  /**
   * Throws if the process is known to have ended. If it has not, then all that was read under its
   * pid before this call was its own. The resource is for the message.
   */
  public void requireNotEnded(Resource resource) {
    if (other.isPresent()) {
      other.get().requireNotEnded(resource, failures());
    }
  }

  RawLimit read(Resource resource) {
    requireSupported(resource);
    RawLimit limit;
    try {
      limit = calls.get(resource);
    } catch (ErrnoException failure) {
      throw readFailed(failure, resource);
    }
    requireAlive(resource); // If the process is alive now, the answer was its own.
    return limit;
  }

  /** Returns what the kernel kept. */
  Limit write(Resource resource, RawLimit limit) {
    requireAlive(resource);
    try {
      calls.set(resource, limit);
    } catch (ErrnoException failure) {
      Limit asked = abi.toLimit(limit);
      throw failures().writeFailed(failure, resource, asked, get(resource), isForbidden());
    }
    return abi.toLimit(rules.mayAlter(resource, limit) ? readBack(resource, limit) : limit);
  }

  boolean isForbidden() {
    return calls.isForbidden();
  }

  /**
   * Whether two limits are one: of one process, and of one resource, as AS and RSS are on macOS.
   */
  boolean isSameLimit(Resource resource, ProcessLimits thatProcess, Resource thatResource) {
    return ownCalls.equals(thatProcess.ownCalls)
        && other.map(OtherProcess::handle).equals(thatProcess.other.map(OtherProcess::handle))
        && abi.number(resource).equals(abi.number(thatResource));
  }

  private RawLimit readBack(Resource resource, RawLimit written) {
    try {
      return calls.get(resource);
    } catch (ErrnoException endedByTheNewLimit) {
      return written;
    }
  }

  private ResourceLimitException readFailed(ErrnoException failure, Resource resource) {
    requireNotEnded(resource); // The refusal may be about a new process that has the same pid.
    return failures().readFailed(failure, resource.name());
  }

  /** Throws unless the process is seen to be alive. */
  private void requireAlive(Resource resource) {
    try {
      if (other.isPresent()) {
        other.get().requireSeenAlive(resource, failures());
      }
    } catch (IOException unseen) {
      throw failures().unseen(resource, unseen, ownCalls.descriptorShortage(1));
    }
  }
}
