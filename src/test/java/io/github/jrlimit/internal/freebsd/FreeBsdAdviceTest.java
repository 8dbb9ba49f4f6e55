package io.github.jrlimit.internal.freebsd;

import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.SimulatedFreeBsd;
import io.github.jrlimit.support.Pasted;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreeBsdAdviceTest {
  private final SimulatedFreeBsd kernel = SimulatedFreeBsd.release14_2();
  private final ResourceLimits limits = Views.self(kernel);

  private String advice(Resource resource, long minimum) {
    return limits.check(resource, minimum).orElseThrow().advice();
  }

  private void followSysctls(String advice) {
    for (String line : Pasted.under("at the end of", advice)) {
      String[] nameAndValue = line.split("=", 2);
      kernel.sysctls.put(nameAndValue[0], Long.valueOf(nameAndValue[1]));
    }
  }

  @Test
  void rcConfSetsTheHardLimitTooButDoesNotLowerIt() {
    kernel.give(NOFILE, "512:1024");
    String step = "sets neither start_cmd nor a user for daemon(8)";
    assertThat(Pasted.under(step, advice(NOFILE, 1000)))
        .containsExactly("NAME_limits=\"-B -n 1024\"");
    assertThat(Pasted.under(step, advice(NOFILE, 4096)))
        .containsExactly("NAME_limits=\"-B -n 4096\"");
  }

  @Test
  void rcConfHasOneLineInTheKernelsUnits() {
    kernel.give(FSIZE, "1:1");
    kernel.give(MEMLOCK, "1:unlimited");
    List<Shortfall> unmet =
        Stream.of(MEMLOCK, FSIZE).map(it -> limits.check(it, 2048).orElseThrow()).toList();
    assertThat(Pasted.under("rc.conf", Shortfall.combinedAdvice(unmet)))
        .containsExactly("NAME_limits=\"-B -f 2048 -l unlimited\"");
  }

  @Test
  void loginConfIsForLoginsAndForDaemon() {
    kernel.give(NOFILE, "512:1024");
    assertThat(advice(NOFILE, 1000))
        .containsSubsequence("limits -C", "change the script", "cap_mkdb");
    assertThat(Pasted.under("daemon -u", advice(NOFILE, 1000)))
        .containsExactly(":openfiles-cur=1000:\\");
    assertThat(Pasted.under("cap_mkdb", advice(NOFILE, 4096)))
        .containsExactly(":openfiles-cur=4096:\\", ":openfiles-max=4096:\\");
  }

  @Test
  void shIsForAScriptWithItsOwnStart() {
    kernel.give(FSIZE, "1:1");
    assertThat(Pasted.under("that sets start_cmd", advice(FSIZE, 2048)))
        .containsExactly("ulimit -f 4");
  }

  @ParameterizedTest
  @CsvSource({
    "KQUEUES, k, kqueues",
    "NPTS, p, pseudoterminals",
    "PIPEBUF, y, pipebuf",
    "SBSIZE, b, sbsize",
    "SWAP, w, swapuse",
    "UMTXP, o, umtxp"
  })
  void freeBsdsOwnResourcesAreTheUsersAndHaveTheirNames(
      Resource resource, String letter, String name) {
    kernel.give(resource, "1:1");
    kernel.sysctls.put("vm.overcommit", 2);
    assertThat(advice(resource, 2048))
        .contains(
            "-B -" + letter + " ",
            ":" + name + "-cur=",
            "ulimit -" + letter + " ",
            "a tenth to spare");
  }

  @Test
  void followingTheAdviceForTheTotalsEndsTheShortfall() {
    kernel.sysctls.put("kern.openfiles", 11_008);
    Map<Resource, Limit> wanted = LimitFormat.parseAll("nofile=200000, nproc=10000");
    String advice = Shortfall.combinedAdvice(limits.ensure(wanted));
    assertThat(Pasted.under("/etc/sysctl.conf", advice))
        .containsExactly(
            "kern.maxfiles=237493", "kern.maxfilesperproc=200000", "kern.maxprocperuid=12107");
    assertThat(Pasted.under("loader.conf, and reboot", advice))
        .containsExactly("kern.maxproc=21389");
    assertThat(advice).doesNotContain("sysctl kern.maxproc=");
    followSysctls(advice);
    kernel.root = true;
    assertThat(limits.ensure(wanted)).isEmpty();
  }

  @Test
  void noRebootIsAdvisedThatCannotHelp() {
    kernel.sysctls.putAll(Map.of("hw.physmem", 12L * 11_000 * 4096, "hw.pagesize", 4096));
    kernel.realRoot = true;
    assertThat(Pasted.all(advice(NPROC, 10_000))).containsExactly("kern.maxproc=11000");
    assertThat(advice(NPROC, 11_001))
        .contains("a twelfth of the pages of memory, which is 11000")
        .doesNotContain("reboot");
    kernel.sysctls.remove("hw.physmem");
    assertThat(advice(NPROC, 100_000)).endsWith("kern.maxproc stops at 99999.");
  }

  @Test
  void wiredMemoryIsSetInPagesButNotToAllOfTheMachines() {
    kernel.give(MEMLOCK, "unlimited:unlimited");
    kernel.sysctls.putAll(
        Map.of(
            "hw.physmem",
            1L << 30,
            "hw.pagesize",
            4096,
            "vm.max_user_wired",
            1000L,
            "vm.stats.vm.v_user_wire_count",
            0));
    assertThat(Pasted.under("at once", advice(MEMLOCK, 2000 * 4096 + 1)))
        .containsExactly("sysctl vm.max_user_wired=2001");
    assertThat(advice(MEMLOCK, 1 << 30)).contains("impossible, as the machine has 1 GiB");
  }

  @Test
  void aCeilingGoesUpForANumberButNotForUnlimited() {
    assertThat(Pasted.all(advice(DATA, 64L << 30))).contains("sysctl kern.maxdsiz=68719476736");
    assertThat(limits.check(DATA, OptionalLong.empty()).orElseThrow().advice())
        .contains("impossible");
  }

  @Test
  void aReleaseThatCountsNoProcessesStillLeavesRoomForThem() {
    SimulatedFreeBsd old = SimulatedFreeBsd.release13();
    old.give(NPROC, "100:100");
    assertThat(Views.self(old).check(NPROC, 300).orElseThrow().advice())
        .contains("100 at most", "ulimit -u 440");
  }
}
