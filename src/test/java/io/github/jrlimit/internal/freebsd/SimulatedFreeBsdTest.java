package io.github.jrlimit.internal.freebsd;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.KQUEUES;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.NPTS;
import static io.github.jrlimit.Resource.PIPEBUF;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.SBSIZE;
import static io.github.jrlimit.Resource.STACK;
import static io.github.jrlimit.Resource.SWAP;
import static io.github.jrlimit.Resource.UMTXP;
import static io.github.jrlimit.support.Refusals.assertDenied;
import static io.github.jrlimit.support.Refusals.assertEnded;
import static io.github.jrlimit.support.Refusals.assertInvalid;
import static io.github.jrlimit.support.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.SimulatedContract;
import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.simulated.SimulatedFreeBsd;
import io.github.jrlimit.simulated.Simulation;
import io.github.jrlimit.support.FakeHandle;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SimulatedFreeBsdTest extends SimulatedContract {
  private static final int EBUSY = 16;

  private final SimulatedFreeBsd kernel = SimulatedFreeBsd.release14_2();
  private final FakeHandle other = new FakeHandle(Simulation.OTHER);

  @Override
  protected Simulation simulation() {
    return kernel;
  }

  @Override
  protected Set<Resource> extras() {
    return FREEBSD_ONLY;
  }

  @Test
  void theLargestLongIsUnlimited() {
    kernel.give(FSIZE, "0:9223372036854775807");
    assertThat(limits().get(FSIZE).hard()).isEmpty();
  }

  @Test
  void settersReturnWhatTheKernelCutTo() {
    assertDenied(() -> limits().set(DATA, Limit.UNLIMITED)).hasMessageContaining("(root)");
    kernel.root = true;
    assertThat(limits().set(DATA, Limit.UNLIMITED)).isEqualTo(Limit.of(32L << 30));
    assertThat(limits().set(STACK, Limit.UNLIMITED)).isEqualTo(Limit.of(512L << 20));
    assertThat(limits().set(NOFILE, Limit.of(64, 1 << 20))).hasToString("64:116856");
    assertThat(limits().setSoft(NPROC, 0)).hasToString("1:8499");
  }

  @Test
  void ceilingsHaveTheirOwnWidths() {
    assertThat(process().ceiling(DATA)).hasValue(32L << 30);
    assertThat(process().ceiling(STACK)).hasValue(512L << 20);
    assertThat(process().ceiling(NOFILE)).hasValue(116_856);
    assertThat(process().ceiling(NPROC)).hasValue(8499);
    assertThat(process().ceiling(AS)).isEmpty();
  }

  @Test
  void aCeilingLoweredLaterBindsOnlyFilesAndCostsNoHardLimit() {
    kernel.give(NOFILE, "512:116856");
    kernel.sysctls.putAll(Map.of("kern.maxfilesperproc", 256, "kern.maxprocperuid", 100));
    assertThat(limits().check(NOFILE, 300)).isPresent();
    assertThat(limits().check(NPROC, 300)).isEmpty();
    kernel.give(NOFILE, "100:116856");
    limits().raiseSoft(NOFILE);
    assertThat(witness(NOFILE)).isEqualTo("100:116856");
  }

  @Test
  void zeroMeansNoLimitForSomeResources() {
    for (Resource resource : List.of(KQUEUES, NPTS, PIPEBUF, UMTXP)) {
      kernel.give(resource, "0:100");
      assertThat(limits().check(resource, OptionalLong.empty())).isEmpty();
      assertThat(limits().raiseSoft(resource)).as("100 would be lower").hasToString("0:100");
      kernel.give(resource, "1:100");
      assertThat(limits().check(resource, 2)).isPresent();
      assertThat(limits().raiseSoft(resource)).hasToString("100:100");
    }
    kernel.give(SBSIZE, "0:100");
    assertThat(limits().check(SBSIZE, 1)).isPresent();
    assertThat(limits().raiseSoft(SBSIZE)).hasToString("100:100");
  }

  @Test
  void aCpuLimitThatCouldWrapIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> limits().setSoft(CPU, 1L << 31))
        .withMessageContainingAll("FreeBSD", "unlimited", "2147483647");
    assertThat(witness(CPU)).isEqualTo("unlimited:unlimited");
  }

  @Test
  void someLimitsDoNotBind() {
    List.of(RSS, NPROC, SWAP).forEach(resource -> kernel.give(resource, "5:5"));
    assertThat(limits().effective(RSS)).isEmpty();
    assertThat(limits().effective(SWAP)).isEmpty();
    assertThat(limits().report()).contains("apply: bit 1 of vm.overcommit", "apply: it is a hint");
    kernel.sysctls.remove("vm.overcommit");
    assertThat(limits().effective(SWAP)).as("unconfirmed").hasValue(5);
    kernel.sysctls.put("vm.overcommit", 3);
    assertThat(limits().effective(SWAP)).as("not scaled").hasValue(5);
    kernel.root = true;
    assertThat(limits().effective(SWAP)).isEmpty();
    assertThat(limits().effective(NPROC)).as("the real user counts").hasValue(5);
    kernel.realRoot = true;
    kernel.jailed = true;
    assertThat(limits().effective(NPROC)).hasValue(9444);
    assertThat(limits().effective(SWAP)).hasValue(5);
  }

  @Test
  void anotherProcessIsJudgedByItsOwnUser() {
    assertThat(limitsOf(other).effective(NPROC)).hasValue(8499);
    assertDenied(() -> limitsOf(other).set(NPROC, Limit.of(9000))).hasMessageContaining("at most");
    kernel.otherBelongsToUs = false;
    assertThat(limitsOf(other).effective(NPROC)).hasValue(9444);
    assertDenied(() -> limitsOf(other).set(NPROC, Limit.of(9000)))
        .hasMessageContaining("not yours");
  }

  @Test
  void aZombieHasEnded() {
    kernel.otherIsZombie = true;
    assertEnded(() -> limitsOf(other).usage(CPU));
  }

  @Test
  void usageComesFromTheKernelsCounters() {
    assertThat(limits().usage(NOFILE)).hasValue(1008);
    assertThat(limits().usage(PIPEBUF)).hasValue(1015);
    assertThat(limitsOf(other).usage(AS)).hasValue(10);
    assertThat(limitsOf(other).usage(CPU)).hasValue(0);
    assertThat(limitsOf(other).usage(FSIZE)).isEmpty();
    assertThat(rusage(Rusage.Who.SELF).maxResidentBytes()).isEqualTo(2048 * 1024);
  }

  @Test
  void anotherProcessIsReachedBySysctl() {
    assertDenied(() -> limitsOf(other).set(NOFILE, Limit.of(64, 1 << 20)));
    assertThat(limitsOf(other).setSoft(NOFILE, 64)).hasToString("64:116856");
    assertThat(kernel.witness(Simulation.OTHER, NOFILE)).isEqualTo("64:116856");
    assertThat(witness(NOFILE)).isEqualTo("116856:116856");
    assertInvalid(() -> limitsOf(other).setSoft(NOFILE, 1 << 20))
        .hasMessageStartingWith("sysctl(NOFILE, 1048576:116856) on process 4242");
    kernel.otherBelongsToUs = false;
    assertThat(limitsOf(other).get(NOFILE)).hasToString("64:116856");
    assertDenied(() -> limitsOf(other).setSoft(NOFILE, 1)).hasMessageContaining("another user");
  }

  @Test
  void aProcessInExecIsWaitedForButNotForEver() {
    kernel.failures.addAll(List.of(EBUSY, EBUSY));
    limitsOf(other).setSoft(CPU, 5);
    assertThat(kernel.witness(Simulation.OTHER, CPU)).isEqualTo("5:unlimited");
    kernel.failures.addAll(Collections.nCopies(1000, EBUSY));
    assertRefused(() -> limitsOf(other).setSoft(CPU, 6), Reason.OTHER, EBUSY)
        .hasMessageContainingAll("EBUSY", "try again");
  }

  @Test
  void aProcessThatHasEndedIsNotTouched() {
    other.destroy();
    assertEnded(() -> limitsOf(other).set(CPU, Limit.of(1)));
    assertEnded(() -> limitsOf(other).usage(CPU));
    assertEnded(() -> limitsOf(new FakeHandle(77)).get(CPU));
    assertThat(kernel.witness(Simulation.OTHER, CPU)).isEqualTo("unlimited:unlimited");
  }

  @Test
  void aChildIsRefusedWhatTheKernelWouldAlter() {
    assertThatIOException()
        .isThrownBy(() -> start(Map.of(DATA, Limit.UNLIMITED)))
        .withMessageContainingAll("DATA", "kern.maxdsiz (34359738368)");
    assertThatIOException()
        .isThrownBy(() -> start(Map.of(NPROC, Limit.of(0))))
        .withMessageContaining("write 1");
  }
}
