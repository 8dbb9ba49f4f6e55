package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.simulated.Simulation;
import io.github.jrlimit.support.Pasted;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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

  /** Sets what the advice says to, at once or at the next boot. */
  protected final void followSysctls(String advice) {
    Pattern.compile("(?m)^ +(?:sysctl (?:-w )?)?(kern\\.\\w+)=(\\d+)")
        .matcher(advice)
        .results()
        .forEach(line -> simulation().sysctls.put(line.group(1), Integer.valueOf(line.group(2))));
  }

  /** The lines of the advice that are there to be pasted. */
  protected final List<String> linesToPaste(Resource resource, long minimum) {
    return linesToPaste(limits().check(resource, minimum).orElseThrow());
  }

  protected static List<String> linesToPaste(Shortfall shortfall) {
    return Pasted.all(shortfall.advice());
  }
}
