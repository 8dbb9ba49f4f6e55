package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.simulated.Simulation;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The contract on a simulated kernel. Each subclass adds the rules of its own system. */
public abstract class SimulatedContract extends Contract {
  /** One for all views, as a host has. */
  private final Map<Simulation, Platform> platforms = new HashMap<>();

  protected abstract Simulation simulation();

  @Override
  protected final Platform platform() {
    return platforms.computeIfAbsent(simulation(), Simulation::platform);
  }

  @Override
  protected final String witness(Resource resource) {
    return simulation().witness(resource);
  }

  @Test
  void rusageFieldsAreAtTheKernelsOffsets() {
    assertThat(rusage(Rusage.Who.SELF).toString())
        .startsWith("3250 ms user, 1875 ms system, 2 ")
        .endsWith(
            "iB peak; faults: 4 minor, 5 major; blocks: 7 read, 8 written;"
                + " switches: 12 voluntary, 13 involuntary");
    assertThat(rusage(Rusage.Who.CHILDREN).minorFaults()).isEqualTo(104);
  }

  protected final ResourceLimits limitsOf(ProcessHandle process) {
    return ResourceLimits.of(platform(), process);
  }

  /** For a start that is refused before any launcher runs. */
  protected final void start(Map<Resource, Limit> limits) throws IOException {
    platform().childStarter().start(new ProcessBuilder("true"), limits);
  }
}
