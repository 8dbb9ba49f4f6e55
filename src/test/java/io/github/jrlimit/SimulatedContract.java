package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.simulated.Kernel;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The contract on a simulated kernel. Each subclass adds the rules of its own system. */
abstract class SimulatedContract extends Contract {
  abstract Kernel kernel();

  @Override
  final Platform platform() {
    return kernel().platform();
  }

  @Override
  final String witness(Resource resource) {
    return kernel().witness(resource);
  }

  @Override
  final List<Resource> witnessed() {
    return resources();
  }

  @Test
  void rusageFieldsAreAtTheKernelsOffsets() {
    assertThat(new ResourceUsage(platform(), false).toString())
        .startsWith("ResourceUsage[userTime=PT3.25S, systemTime=PT1.875S, maxResidentBytes=")
        .endsWith(
            "minorFaults=4, majorFaults=5, blockReads=7, blockWrites=8, voluntarySwitches=12,"
                + " involuntarySwitches=13]");
    assertThat(new ResourceUsage(platform(), true).minorFaults()).isEqualTo(104);
  }

  final ResourceLimits limitsOf(ProcessHandle process) {
    return new ResourceLimits(Target.of(platform(), process));
  }

  /** For a start that is refused before any launcher runs. */
  final void start(Map<Resource, Limit> limits) throws IOException {
    new Child(platform(), limits).start(new ProcessBuilder("true"), platform().launchers());
  }

  /** The lines of the advice that are there to be pasted. */
  final List<String> linesToPaste(Resource resource, long minimum) {
    return linesToPaste(limits().check(resource, minimum).orElseThrow());
  }

  static List<String> linesToPaste(Shortfall shortfall) {
    return shortfall.advice().lines().filter(l -> l.startsWith("    ")).map(String::strip).toList();
  }
}
