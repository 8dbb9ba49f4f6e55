package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.simulated.FreeBsdKernel;
import io.github.jrlimit.simulated.Kernel;
import io.github.jrlimit.support.FakeHandle;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A FreeBSD with neither PIPEBUF nor getrlimitusage. */
class SimulatedFreeBsd13Test extends SimulatedContract {
  private final FreeBsdKernel kernel = FreeBsdKernel.release13();

  @Override
  Kernel kernel() {
    return kernel;
  }

  @Override
  Set<Resource> extras() {
    return Set.of(Resource.KQUEUES, Resource.NPTS, Resource.SBSIZE, Resource.SWAP, Resource.UMTXP);
  }

  @Test
  void usageIsUnknownExceptForOwnCpuTime() {
    assertThat(limits().usage(Resource.NOFILE)).isEmpty();
    assertThat(limits().usage(Resource.CPU)).hasValue(5);
    assertThat(limitsOf(new FakeHandle(Kernel.OTHER)).usage(Resource.CPU)).isEmpty();
  }
}
