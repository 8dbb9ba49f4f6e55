package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.libc.ErrnoException;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** The limits that are asked for a child, beside those that it inherits from this process. */
final class ChildLimits {
  private final Abi abi;
  private final Map<Resource, Limit> asked;
  private final Map<Resource, Limit> inherited;

  private ChildLimits(Abi abi, Map<Resource, Limit> asked, Map<Resource, Limit> inherited) {
    this.abi = abi;
    this.asked = asked;
    this.inherited = inherited;
  }

  /** Throws as a set would, if this system lacks a resource or a limit would overflow. */
  static ChildLimits of(Map<Resource, Limit> limits, ProcessLimits parent) {
    Map<Resource, Limit> asked = new EnumMap<>(Resource.class);
    asked.putAll(limits);
    asked.forEach(parent::requireSettable);
    Map<Resource, Limit> inherited = new EnumMap<>(Resource.class);
    for (Resource resource : asked.keySet()) {
      inherited.put(resource, parent.get(resource));
    }
    return new ChildLimits(parent.abi(), Collections.unmodifiableMap(asked), inherited);
  }

  Map<Resource, Limit> asked() {
    return asked;
  }

  Limit inherited(Resource resource) {
    return inherited.get(resource);
  }

  boolean raisesHard(Resource resource) {
    return Bounds.exceeds(asked.get(resource).hard(), inherited(resource).hard());
  }

  /**
   * Whether a child's limits show that its launcher is done. Setting them is its last act before
   * exec. So it is done if all are as asked, or if the program has already changed one.
   */
  boolean showLauncherIsDone(LimitCalls child, Launcher launcher) {
    Map<Resource, Limit> now = new EnumMap<>(Resource.class);
    try {
      for (Resource resource : asked.keySet()) {
        now.put(resource, abi.toLimit(child.get(resource)));
      }
    } catch (ErrnoException failure) {
      // The child has become another user's, which no launcher does.
      return failure.errno() == abi.number(Errno.EPERM);
    }
    return now.equals(asked)
        || now.keySet().stream().anyMatch(it -> isProgramsChoice(it, now.get(it), launcher));
  }

  /** Whether it is none of the limits that the launcher has on its way. */
  private boolean isProgramsChoice(Resource resource, Limit limit, Launcher launcher) {
    Limit goal = asked.get(resource);
    return !limit.equals(inherited(resource))
        && !launcher.stepTowards(goal).equals(Optional.of(limit))
        && !limit.equals(goal);
  }
}
