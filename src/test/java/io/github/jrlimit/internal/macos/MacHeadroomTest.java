package io.github.jrlimit.internal.macos;

import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Limit;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.SimulatedMac;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Headroom, and the caps that a limit hides, on the simulated macOS. */
class MacHeadroomTest {
  private final SimulatedMac kernel = new SimulatedMac();
  private final ResourceLimits limits = Views.self(kernel);

  @Test
  void filesStopAtTheLimitTheCeilingOrTheTotal() {
    int open = SimulatedMac.DESCRIPTORS;
    assertThat(limits.headroom(NOFILE)).hasValue(new Headroom(NOFILE, open, 256, "RLIMIT_NOFILE"));
    kernel.give(NOFILE, "unlimited:unlimited");
    assertThat(limits.headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, open, 24_576, "kern.maxfilesperproc"));
    kernel.sysctls.put("kern.num_files", 49_000);
    assertThat(limits.headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, 49_000, 49_152, "kern.maxfiles"));
  }

  @Test
  void noSysctlCountsAllProcesses() {
    assertThat(limits.headroom(NPROC))
        .hasValue(new Headroom(NPROC, SimulatedMac.PROCESSES, 2666, "RLIMIT_NPROC"));
    kernel.realRoot = true;
    assertThat(limits.headroom(NPROC)).isEmpty();
  }

  @Test
  void theRssLimitCountsWhatIsMapped() {
    limits.setSoft(RSS, 400L << 30);
    assertThat(limits.headroom(RSS).orElseThrow().remaining()).isEqualTo(10L << 30);
  }

  @Test
  void wiredMemoryStopsShortOfAllRam() {
    assertThat(limits.check(MEMLOCK, SimulatedMac.RAM)).isPresent();
    assertThat(limits.headroom(MEMLOCK))
        .hasValue(
            new Headroom(
                MEMLOCK, SimulatedMac.WIRED, SimulatedMac.MOST_WIRED, "vm.user_wire_limit"));
    kernel.sysctls.put("vm.global_user_wire_limit", 1L << 30);
    assertThat(limits.effective(MEMLOCK)).hasValue(1L << 30);
  }

  @Test
  void theStackStopsAPageShortOf64MiBEvenForRoot() {
    kernel.root = true;
    assertThat(limits.ensure(Map.of(STACK, Limit.of(128 << 20)))).hasSize(1);
    assertThat(limits.effective(STACK)).hasValue(67_092_480);
  }
}
