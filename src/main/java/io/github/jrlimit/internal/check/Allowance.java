package io.github.jrlimit.internal.check;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Kernel;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that bounds one process's use of one resource.
 *
 * @param exemption why the soft limit does not bind the process, if it does not
 */
public record Allowance(Limit limit, Optional<String> exemption, List<Cap> caps) {
  public static Allowance of(ProcessLimits process, Resource resource) {
    process.requireSupported(resource);
    Kernel kernel = process.kernel();
    List<Cap> caps = kernel.caps(process.pid(), resource);
    Limit limit = process.trusting().get(resource);
    Optional<String> exemption =
        Bounds.exceeds(kernel.fullRange(resource), kernel.effectiveSoft(resource, limit))
            ? kernel.exemption(process.pid(), resource)
            : Optional.of("that value allows all there is");
    return new Allowance(limit, exemption, caps);
  }

  /** The soft limit, where it binds. */
  OptionalLong own() {
    return exemption.isPresent() ? OptionalLong.empty() : limit.soft();
  }

  /** The lowest cap, if it is what binds. */
  Optional<Cap> bindingCap() {
    return caps.stream()
        .min(Comparator.comparingLong(Cap::value))
        .filter(cap -> Bounds.exceeds(own(), cap.bound()));
  }

  public OptionalLong effective() {
    return bindingCap().map(Cap::bound).orElse(own());
  }
}
