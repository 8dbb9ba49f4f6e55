package io.github.jrlimit.internal.freebsd;

import static io.github.jrlimit.Resource.KQUEUES;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.SimulatedFreeBsd;
import io.github.jrlimit.support.Refusals;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** Headroom, and the caps that a limit hides, on the simulated FreeBSD. */
class FreeBsdHeadroomTest {
  private static final int EMFILE = 24;
  private static final long PAGE = 4096;

  private final SimulatedFreeBsd kernel = SimulatedFreeBsd.release14_2();
  private final ResourceLimits limits = Views.self(kernel);
  private final SimulatedFreeBsd oldKernel = SimulatedFreeBsd.release13();
  private final ResourceLimits oldLimits = Views.self(oldKernel);

  @Test
  void eachProcessHasItsOwnCount() {
    assertThat(limits.headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, 1008, 116_856, "RLIMIT_NOFILE"));
    assertThat(Views.other(kernel).headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, 8, 116_856, "RLIMIT_NOFILE"));
    kernel.otherIsZombie = true;
    Refusals.assertEnded(Views.other(kernel)::headroom);
  }

  @Test
  void aTwentiethOfAllFilesIsKeptForRootOutsideAJail() {
    kernel.sysctls.putAll(Map.of("kern.maxfiles", 2000, "kern.openfiles", 1899));
    assertThat(limits.headroom(NOFILE)).hasValue(new Headroom(NOFILE, 1899, 1899, "kern.maxfiles"));
    kernel.root = true;
    assertThat(limits.headroom(NOFILE).orElseThrow().remaining()).isEqualTo(100);
    kernel.jailed = true;
    assertThat(limits.headroom(NOFILE).orElseThrow().remaining()).isZero();
  }

  @Test
  void aLimitOfZeroThatMeansNoneHasNoHeadroom() {
    kernel.give(KQUEUES, "0:0");
    assertThat(limits.headroom(KQUEUES)).isEmpty();
  }

  @Test
  void wiredMemoryStopsShortOfAllRamUnderEitherName() {
    long capacity = SimulatedFreeBsd.MOST_WIRED_PAGES * PAGE;
    long used = SimulatedFreeBsd.WIRED_PAGES * PAGE;
    assertThat(limits.check(MEMLOCK, capacity)).isEmpty();
    assertThat(limits.check(MEMLOCK, capacity + 1)).isPresent();
    assertThat(limits.headroom(MEMLOCK))
        .hasValue(new Headroom(MEMLOCK, used, capacity, "vm.max_user_wired"));
    assertThat(oldLimits.headroom(MEMLOCK))
        .hasValue(new Headroom(MEMLOCK, used, capacity, "vm.max_wired"));
  }

  @Test
  void whereDescriptorsAreNotCountedEmfileIsTheAnswer() {
    oldKernel.give(NOFILE, "500:500");
    oldKernel.openFailsWith = OptionalInt.of(EMFILE);
    assertThat(oldLimits.headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, 500, 500, "RLIMIT_NOFILE"));
    oldKernel.sysctls.put("kern.maxfilesperproc", 300);
    assertThat(oldLimits.headroom(NOFILE))
        .hasValue(new Headroom(NOFILE, 300, 300, "kern.maxfilesperproc"));
  }
}
