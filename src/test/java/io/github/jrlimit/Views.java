package io.github.jrlimit;

import io.github.jrlimit.simulated.Simulation;
import io.github.jrlimit.support.FakeHandle;

/** Public views of a simulated kernel, for tests in other packages. */
public final class Views {
  private Views() {}

  public static ResourceLimits self(Simulation simulation) {
    return ResourceLimits.ofSelf(simulation.platform());
  }

  public static ResourceLimits other(Simulation simulation) {
    return ResourceLimits.of(simulation.platform(), new FakeHandle(Simulation.OTHER));
  }
}
