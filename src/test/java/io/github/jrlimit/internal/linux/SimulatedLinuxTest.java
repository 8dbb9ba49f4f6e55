package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NICE;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RTTIME;
import static io.github.jrlimit.support.Refusals.assertDenied;
import static io.github.jrlimit.support.Refusals.assertEnded;
import static io.github.jrlimit.support.Refusals.assertInvalid;
import static io.github.jrlimit.support.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.ScopedLimit;
import io.github.jrlimit.SimulatedContract;
import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.simulated.SimulatedLinux;
import io.github.jrlimit.simulated.Simulation;
import io.github.jrlimit.support.FakeHandle;
import io.github.jrlimit.support.Sleeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SimulatedLinuxTest extends SimulatedContract {
  private final FakeHandle other = new FakeHandle(Simulation.OTHER);
  @TempDir private Path proc;
  private SimulatedLinux kernel;

  @BeforeEach
  void boot() {
    kernel = new SimulatedLinux(proc);
  }

  @Override
  protected Simulation simulation() {
    return kernel;
  }

  @Override
  protected Set<Resource> extras() {
    return LINUX_ONLY;
  }

  @Test
  void aSoftLimitBumpedPastHardReadsAsHard() {
    kernel.give(RTTIME, "1000500:900");
    assertThat(limits().get(RTTIME)).isEqualTo(Limit.of(900));
  }

  @Test
  void raiseSoftStopsShortOfValuesThatDoHarm() {
    kernel.give(CPU, "5:36028797018963968");
    assertThat(limits().raiseSoft(CPU)).hasToString("18446744073:36028797018963968");
    kernel.give(FSIZE, "5:9223372036854775809");
    limits().raiseSoft(FSIZE);
    assertThat(witness(FSIZE)).isEqualTo("9223372036854775807:9223372036854775809");
    kernel.give(CPU, "5:unlimited");
    assertThat(limits().raiseSoft(CPU)).isEqualTo(Limit.UNLIMITED);
  }

  @Test
  void aCpuLimitThatWouldWrapIsRefusedInEitherPlace() {
    long tooLarge = 18_446_744_074L;
    for (Runnable call :
        List.<Runnable>of(
            () -> limits().set(CPU, Limit.of(5, tooLarge)),
            () -> limits().set(CPU, Limit.UNLIMITED.withSoft(tooLarge)),
            () -> limits().setSoft(CPU, tooLarge))) {
      assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining("unlimited");
    }
    assertThat(limits().setSoft(CPU, tooLarge - 1)).hasToString("18446744073:unlimited");
  }

  @Test
  void nrOpenIsBlamedOnlyAboveIt() throws IOException {
    assertDenied(() -> limits().set(NOFILE, Limit.of(1_048_576)))
        .hasMessageContaining("CAP_SYS_RESOURCE");
    assertDenied(() -> limits().set(NOFILE, Limit.of(1_048_577)))
        .hasMessageContaining("fs.nr_open (1048576), even for root");
    Files.delete(proc.resolve("sys/fs/nr_open"));
    assertDenied(() -> limits().set(NOFILE, Limit.UNLIMITED)).hasMessageContaining("fs.nr_open,");
  }

  @Test
  void raiseSoftLeavesAHardLimitAboveNrOpenAlone() {
    kernel.give(NOFILE, "1024:2000000");
    assertThat(limits().raiseSoft(NOFILE)).hasToString("1024:2000000");
  }

  @Test
  void anUnknownErrnoIsGivenByNumber() {
    kernel.failures.addAll(List.of(5, 13));
    assertRefused(() -> limits().setSoft(CPU, 5), Reason.OTHER, 5).hasMessageContaining("errno 5");
    assertRefused(() -> limits().setSoft(CPU, 5), Reason.PERMISSION_DENIED, 13)
        .hasMessageContainingAll("EACCES", "security policy");
  }

  @Test
  void usageSumsTheThreadsOfTheRealUser() {
    kernel.file("self/status", "Name:\tjava\nUid:\t7\t0\t0\t0\nVmSize:\t  12 kB\nThreads:\t20\n");
    kernel.file("10/status", "Name:\tjava\nUid:\t7\t0\t0\t0\nThreads:\t20\n");
    kernel.file("11/status", "Name:\tThreads: 99\nUid:\t7\t7\t7\t7\nThreads:\t3\n");
    kernel.file("12/status", "Name:\tsu\nUid:\t0\t7\t7\t7\nThreads:\t100\n");
    kernel.file("13/gone", "");
    assertThat(limits().usage(NPROC)).hasValue(23);
    assertThat(limits().usage(AS)).hasValue(12 * 1024);
    assertThat(limits().usage(MEMLOCK)).isEmpty();
    assertThat(limits().usage(NOFILE)).isEmpty();
    assertThat(limitsOf(other).usage(NPROC)).as("/proc may be another's").isEmpty();
    kernel.file("1/status", "");
    assertThat(limits().usage(NPROC)).as("processes are hidden").isEmpty();
  }

  @Test
  void statIsReadPastAnyCommandName() {
    assertThat(limitsOf(other).usage(CPU)).isEmpty();
    kernel.file("4242/stat", stat("Z", 2));
    assertThat(limitsOf(other).usage(CPU)).as("its other thread lives").hasValue(4);
    kernel.file("4242/stat", stat("Z", 1));
    assertEnded(() -> limitsOf(other).get(CPU));
  }

  private static String stat(String state, int threads) {
    return "4242 (a) Z (b) %s 1 1 1 0 -1 0 0 0 0 0 250 199 700 700 20 0 %s 0 9\n"
        .formatted(state, threads);
  }

  @Test
  void anotherUsersLimitsComeFromTheFile() {
    kernel.otherBelongsToUs = false;
    assertDenied(() -> limitsOf(other).get(FSIZE))
        .hasMessageContainingAll("another user", "could not be read")
        .hasMessageNotContaining("change");
    kernel.file(
        "4242/limits",
        """
        Limit                     Soft Limit           Hard Limit           Units
        Max cpu time              7                    unlimited            seconds
        Max file size             18446744073709551614 18446744073709551614 bytes
        """);
    assertThat(limitsOf(other).get(CPU)).hasToString("7:unlimited");
    assertThat(limitsOf(other).get(FSIZE)).isEqualTo(Limit.of(Long.MAX_VALUE));
  }

  @Test
  void aPidThatIsNoPidDoesNotReachAnotherProcess() {
    for (long pid : new long[] {0, -1, (1L << 32) + Simulation.OTHER}) {
      assertEnded(() -> limitsOf(new FakeHandle(pid)).set(CPU, Limit.of(1)));
    }
    assertThat(List.of(witness(CPU), kernel.witness(Simulation.OTHER, CPU)))
        .containsOnly("unlimited:unlimited");
  }

  /** The real fdinfo stands in for an old kernel's fd: the same entries, and a size of 0. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void beforeLinux6_2DescriptorsAreListed() throws IOException {
    try (Sleeper three = Sleeper.start()) {
      Path entries = Path.of("/proc/" + three.handle().pid() + "/fdinfo");
      for (String pid : List.of("self", "4242")) {
        Files.createSymbolicLink(proc.resolve(pid + "/fd"), entries);
      }
      assertThat(limitsOf(other).usage(NOFILE)).hasValue(3);
      assertThat(limits().usage(NOFILE)).as("less the one that lists").hasValue(2);
      kernel.file("4242/status", "Name:\tx\nState:\tZ (zombie)\nThreads:\t2\n");
      assertThat(limitsOf(other).usage(NOFILE)).as("its first thread has exited").isEmpty();
    }
  }

  @Test
  void aPidThatPassedToAnotherUserHasEnded() {
    kernel.otherBelongsToUs = false;
    other.destroy();
    assertEnded(() -> limitsOf(other).get(CPU));
  }

  @Test
  void anAbsentResourceNamesTheSystemThatHasIt() {
    assertThatThrownBy(() -> limits().get(Resource.PIPEBUF))
        .hasMessage(
            "this Linux system has no PIPEBUF limit, which exists on FreeBSD 14.2 and later");
  }

  @Test
  void pinnedMemoryCountsAsLocked() {
    kernel.file("self/status", "Name:\tjava\nVmLck:\t  4 kB\nVmPin:\t 1024 kB\nVmHWM:\t 7 kB\n");
    assertThat(limits().usage(MEMLOCK)).hasValue(1028 * 1024);
    assertThat(rusage(Rusage.Who.SELF).maxResidentBytes()).isEqualTo(7 * 1024);
    assertThat(rusage(Rusage.Who.CHILDREN).maxResidentBytes()).isEqualTo(2048 * 1024);
  }

  @Test
  void aProcessThatCannotBeSeenIsNotCalledEnded() throws IOException {
    other.destroy(); // As the JDK would say.
    Files.delete(proc.resolve("4242/stat"));
    assertUnseen("4242/stat");
    kernel.file("self/status", "Name:\tjava\nNSpid:\t77\t" + ProcessHandle.current().pid() + "\n");
    assertUnseen("/proc is that of another pid namespace");
    Files.delete(proc.resolve("self/status"));
    assertUnseen("/proc is missing");
  }

  private void assertUnseen(String cause) {
    assertRefused(() -> limitsOf(other).set(NOFILE, Limit.of(9)), Reason.OTHER, 0)
        .hasMessageContainingAll("cannot be seen", cause)
        .hasMessageNotContaining("failed with")
        .hasCauseInstanceOf(IOException.class);
    assertThat(limitsOf(other).toString()).contains("process 4242", cause);
    assertThat(limitsOf(other).effective(NOFILE)).hasValue(1024);
    assertThat(limitsOf(other).report()).containsPattern("NOFILE +1024 +524288");
  }

  @Test
  void anotherUsersLimitIsNotYoursToRaise() {
    assertDenied(() -> limitsOf(other).set(NOFILE, Limit.of(600_000)))
        .hasMessageContaining("at most 524288");
    kernel.otherBelongsToUs = false;
    kernel.file("4242/limits", "Limit\nMax cpu time              7                    128  s\n");
    assertDenied(() -> limitsOf(other).set(CPU, Limit.of(200)))
        .hasMessageContaining("not yours to change")
        .hasMessageNotContaining("at most");
    assertInvalid(() -> limitsOf(other).setSoft(CPU, 200))
        .hasMessageContaining("not yours to change")
        .hasMessageNotContaining("at most");
    assertThat(limitsOf(other).ensure(Map.of(CPU, Limit.of(100)))).hasSize(1);
  }

  @Test
  void ensureRaisesTheHardLimitWhereItMay() {
    kernel.root = true;
    kernel.give(NICE, "0:0");
    kernel.give(CPU, "5:9");
    assertThat(limits().ensure(LimitFormat.parseAll("nofile=600000, cpu=7, nice=unlimited")))
        .isEmpty();
    assertThat(List.of(witness(NOFILE), witness(CPU), witness(NICE)))
        .containsExactly("600000:600000", "7:9", "40:40");
    assertThat(limits().ensure(Map.of(NOFILE, Limit.of(2_000_000)))).hasSize(1);
    assertThat(witness(NOFILE)).isEqualTo("1048576:1048576");
    assertThat(limits().ensure(Map.of(NOFILE, Limit.UNLIMITED))).as("at its ceiling").isEmpty();
  }

  @Test
  void ensureRefusesACpuLimitThatWouldWrapBeforeItChangesAnything() {
    kernel.give(AS, "5:9");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> limits().ensure(Map.of(AS, Limit.of(9), CPU, Limit.of(1L << 55))));
    assertThat(witness(AS)).isEqualTo("5:9");
  }

  @Test
  void overridesOfTwoProcessesDoNotMix() {
    ScopedLimit own = limits().override(NOFILE, 100);
    ScopedLimit theirs = limitsOf(other).override(NOFILE, 200);
    own.close();
    assertThat(witness(NOFILE)).isEqualTo("1024:524288");
    theirs.close();
    assertThat(kernel.witness(Simulation.OTHER, NOFILE)).isEqualTo("1024:524288");
  }
}
