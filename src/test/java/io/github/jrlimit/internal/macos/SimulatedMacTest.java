package io.github.jrlimit.internal.macos;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;
import static io.github.jrlimit.support.Refusals.assertInvalid;
import static io.github.jrlimit.support.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.ScopedLimit;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.SimulatedContract;
import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.internal.launch.ChildStarter;
import io.github.jrlimit.internal.launch.Environment;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Prlimit;
import io.github.jrlimit.simulated.SimulatedMac;
import io.github.jrlimit.simulated.Simulation;
import io.github.jrlimit.support.FakeHandle;
import io.github.jrlimit.support.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedMacTest extends SimulatedContract {
  private final SimulatedMac kernel = new SimulatedMac();

  @Override
  protected Simulation simulation() {
    return kernel;
  }

  @Override
  protected Set<Resource> extras() {
    return Set.of();
  }

  @Override
  protected long processCeiling() {
    return 2666;
  }

  @Test
  void theLargestLongIsUnlimited() {
    kernel.give(FSIZE, "9223372036854775806:9223372036854775807");
    assertThat(limits().get(FSIZE)).isEqualTo(Limit.UNLIMITED.withSoft(Long.MAX_VALUE - 1));
    assertThat(limits().setSoft(FSIZE, Long.MAX_VALUE)).isEqualTo(Limit.UNLIMITED);
  }

  @Test
  void rssIsTheSameLimitAsAddressSpace() {
    limits().setSoft(RSS, 1L << 40);
    assertThat(limits().get(AS)).hasToString("1099511627776:unlimited");
  }

  @Test
  void aMemoryLimitBelowWhatIsMappedIsExplained() {
    for (Resource resource : List.of(AS, DATA, RSS)) {
      assertInvalid(() -> limits().set(resource, Limit.UNLIMITED.withSoft(512 << 20)))
          .hasMessageContainingAll("536870912:unlimited", "below what is already mapped");
      assertThat(witness(resource)).isEqualTo("unlimited:unlimited");
    }
  }

  @Test
  void loweringTheStackIsBlamedOnTheThread() {
    assertInvalid(() -> limits().setSoft(STACK, 1 << 20))
        .hasMessageContainingAll("main thread", "LimitedProcess")
        .hasMessageNotContaining("hard");
    kernel.failures.add(22);
    assertInvalid(() -> limits().raiseSoft(STACK)).hasMessageContaining("linked with a stack size");
  }

  @Test
  void otherErrorsAreNotBlamedOnMappedMemoryOrTheThread() {
    kernel.failures.addAll(List.of(22, 78, 1));
    assertInvalid(() -> limits().setSoft(CPU, 5)).hasMessageEndingWith("does not take that value");
    assertRefused(() -> limits().setSoft(AS, 5), Reason.OTHER, 78).hasMessageContaining("ENOSYS");
    assertThatThrownBy(() -> limits().setSoft(AS, 5)).hasMessageContaining("security policy");
  }

  @Test
  void anOverrideThatCannotBeUndoneSaysSo() {
    ScopedLimit raised = limits().override(STACK, 16 << 20);
    assertInvalid(raised::close);
  }

  @Test
  void theProcessLimitIsCutToTheCeilingOfTheUser() {
    kernel.give(NPROC, "2000:4000");
    assertThat(process().ceiling(NPROC)).hasValue(2666);
    assertThat(limits().raiseSoft(NPROC)).as("a write would cut hard").hasToString("2000:4000");
    assertThat(limits().set(NPROC, Limit.of(3000, 4000))).hasToString("2666:2666");
    kernel.root = true;
    assertThat(process().ceiling(NPROC)).hasValue(4000);
    assertThat(limits().set(NPROC, Limit.UNLIMITED)).hasToString("4000:4000");
  }

  @Test
  void raiseSoftStopsAtWhatIsHonoured() {
    assertThat(limits().raiseSoft(NOFILE)).hasToString("24576:unlimited");
    assertThat(witness(NOFILE)).isEqualTo("24576:unlimited");
    kernel.give(NOFILE, "49152:unlimited");
    assertThat(limits().raiseSoft(NOFILE)).hasToString("49152:unlimited");
  }

  @Test
  void raiseSoftStopsAtTheLargestIntWhereTheCeilingIsHidden() {
    kernel.sysctls.remove("kern.maxfilesperproc");
    assertThat(process().ceiling(NOFILE)).isEmpty();
    assertThat(limits().raiseSoft(NOFILE)).hasToString("2147483647:unlimited");
  }

  @Test
  void anEchoedLimitAboveTheCeilingIsAShortfall() {
    kernel.give(NOFILE, "49152:unlimited");
    assertThat(limits().check(NOFILE, 24_576)).isEmpty();
    Shortfall shortfall = limits().check(NOFILE, 30_000).orElseThrow();
    assertThat(shortfall.actual()).hasToString("49152:unlimited");
    assertThat(shortfall.effective()).hasValue(24_576);
  }

  @Test
  void usageComesFromLibproc() {
    assertThat(limits().usage(AS)).hasValue(SimulatedMac.MAPPED);
    assertThat(limits().usage(DATA)).hasValue(SimulatedMac.MAPPED);
    assertThat(limits().usage(RSS)).hasValue(SimulatedMac.RESIDENT);
    assertThat(limits().usage(MEMLOCK)).hasValue(SimulatedMac.WIRED);
    assertThat(limits().usage(NOFILE)).hasValue(SimulatedMac.DESCRIPTORS);
    assertThat(limits().usage(NPROC)).hasValue(SimulatedMac.PROCESSES);
    assertThat(limits().usage(CPU)).hasValue(5);
    assertThat(limits().usage(STACK)).isEmpty();
  }

  @Test
  void rusageCountsBytes() {
    assertThat(rusage(Rusage.Who.SELF).maxResidentBytes()).isEqualTo(2048);
  }

  @Test
  void anotherProcessIsOutOfReach() {
    assertThatThrownBy(() -> limitsOf(new FakeHandle(Simulation.OTHER)))
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContainingAll("macOS", "Linux and FreeBSD", "LimitedProcess");
  }

  @Test
  void aChildIsRefusedWhatTheKernelWouldAlter() {
    assertThatIOException()
        .isThrownBy(() -> start(Map.of(AS, Limit.of(1L << 40), RSS, Limit.of(1L << 41))))
        .withMessageContaining("one limit on macOS");
    assertThatIOException()
        .isThrownBy(() -> start(Map.of(NPROC, Limit.of(3000))))
        .withMessageContaining("kern.maxprocperuid (2666)");
  }

  @Test
  void theReportShowsUsageInReadableUnits() {
    assertThat(limits().report())
        .containsPattern("AS +unlimited +unlimited +390 GiB  ")
        .containsPattern("MEMLOCK .* 16 KiB  ")
        .containsPattern("NPROC +2666 +4000 +312  ")
        .containsPattern("CPU .* 5 s  ")
        .containsPattern("STACK +8176 KiB +65520 KiB +-  ");
  }

  @Test
  void aChildsMemoryLimitIsRehearsedThoughItIsLower(@TempDir Path folder) throws IOException {
    Path refuses = Programs.executable(folder.resolve("launcher"), "#!/bin/sh\necho no; exit 1\n");
    ChildStarter starter = platform().childStarter();
    Map<Resource, Limit> small = Map.of(AS, Limit.of(512 << 20));
    ProcessBuilder builder = new ProcessBuilder("true").directory(folder.toFile());
    assertThatIOException()
        .isThrownBy(() -> starter.start(builder, small, List.of(new Prlimit(refuses.toString()))))
        .withMessageContainingAll(
            "in directory \"" + folder, "AS cannot", "already mapped", "status 1: no]");
    assertThat(platform().execRules().launchers(Environment.of(Map.of())))
        .map(Launcher::path)
        .containsExactly("/bin/bash");
  }

  @Test
  void ensureLowersNothingUnderTheCeilingOnProcesses() {
    assertThat(limits().ensure(Map.of(NPROC, Limit.of(3000)))).hasSize(1);
    assertThat(witness(NPROC)).as("nothing is lowered").isEqualTo("2666:4000");
  }

  @Test
  void realRootEscapesTheProcessLimitButNotTheTotalOrTheFileCeiling() {
    kernel.root = true;
    assertThat(limits().effective(NPROC)).hasValue(2666);
    kernel.realRoot = true;
    assertThat(limits().effective(NPROC)).hasValue(4000);
    kernel.give(NOFILE, "unlimited:unlimited");
    assertThat(limits().effective(NOFILE)).hasValue(24_576);
    assertThat(limits().check(NOFILE, OptionalLong.empty())).isEmpty();
  }

  @Test
  void overridesOfAsAndRssAreOfOneLimit() {
    ScopedLimit first = limits().override(AS, 1L << 40);
    ScopedLimit second = limits().override(RSS, 1L << 41);
    first.close();
    assertThat(witness(AS)).startsWith((1L << 41) + ":");
    second.close();
    assertThat(witness(AS)).isEqualTo("unlimited:unlimited");
  }
}
