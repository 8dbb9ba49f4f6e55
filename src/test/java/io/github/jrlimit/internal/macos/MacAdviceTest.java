package io.github.jrlimit.internal.macos;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.Views;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.simulated.SimulatedMac;
import io.github.jrlimit.support.Pasted;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MacAdviceTest {
  private final SimulatedMac kernel = new SimulatedMac();
  private final ResourceLimits limits = Views.self(kernel);

  private String advice(Resource resource, long minimum) {
    return limits.check(resource, minimum).orElseThrow().advice();
  }

  private void followSysctls(String advice) {
    for (String line : Pasted.under("at once", advice)) {
      String[] nameAndValue = line.replace("sysctl -w ", "").split("=", 2);
      kernel.sysctls.put(nameAndValue[0], Long.valueOf(nameAndValue[1]));
    }
  }

  @Test
  void launchdGetsOneDictionaryOfEachKindAndAHardLimitOnlyIfItMustRise() {
    kernel.give(AS, "1:1");
    List<Shortfall> unmet =
        Stream.of(limits.check(AS, 9), limits.check(RSS, 7), limits.check(NOFILE, 300))
            .map(Optional::orElseThrow)
            .toList();
    String memory = "  <key>ResidentSetSize</key><integer>9</integer>";
    assertThat(Pasted.under("launchctl bootstrap", Shortfall.combinedAdvice(unmet)))
        .containsExactly(
            "<key>SoftResourceLimits</key>",
            "<dict>",
            memory,
            "  <key>NumberOfFiles</key><integer>300</integer>",
            "</dict>",
            "<key>HardResourceLimits</key>",
            "<dict>",
            memory,
            "</dict>");
  }

  @ParameterizedTest
  @CsvSource({
    "AS, ResidentSetSize",
    "CORE, Core",
    "CPU, CPU",
    "DATA, Data",
    "FSIZE, FileSize",
    "MEMLOCK, MemoryLock",
    "NOFILE, NumberOfFiles",
    "NPROC, NumberOfProcesses",
    "RSS, ResidentSetSize",
    "STACK, Stack"
  })
  void everyResourceHasItsLaunchdKey(Resource resource, String key) {
    kernel.give(resource, "0:0");
    assertThat(Pasted.under("plist", advice(resource, 1)).get(2))
        .startsWith("  <key>" + key + "</key>");
  }

  @Test
  void launchdTakesTheKernelsNumberForUnlimited() {
    kernel.give(FSIZE, "0:unlimited");
    assertThat(limits.check(FSIZE, OptionalLong.empty()).orElseThrow().advice())
        .contains("<integer>9223372036854775807</integer>");
  }

  @Test
  void aShellGetsItsCommand() {
    assertThat(Pasted.under("bash", advice(NOFILE, 4096))).containsExactly("ulimit -Sn 4096");
  }

  @Test
  void aLimitThatIsStoredButNotHonouredNeedsOnlyTheSysctl() {
    kernel.give(NOFILE, "49152:unlimited");
    kernel.sysctls.put("kern.num_files", 1007);
    assertThat(Pasted.all(advice(NOFILE, 30_000)))
        .containsExactly(
            "sysctl -w kern.maxfilesperproc=30000", "<string>kern.maxfilesperproc=30000</string>");
  }

  @Test
  void followingTheAdviceForManyFilesEndsTheShortfall() {
    kernel.sysctls.put("kern.num_files", 10_007);
    String advice = advice(NOFILE, 100_000);
    assertThat(Pasted.under("at once", advice))
        .containsExactly("sysctl -w kern.maxfiles=121000", "sysctl -w kern.maxfilesperproc=100000");
    followSysctls(advice);
    assertThat(limits.ensure(Map.of(NOFILE, Limit.of(100_000)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"22, 10240, false", "22, 10241, true", "23, 1048576, false", "23, 1048577, true"})
  void javaGetsAnOptionOnlyIfItWouldLowerTheLimit(int jdk, long files, boolean wouldLower) {
    LimitRaise limit = new LimitRaise(NOFILE, OptionalLong.of(files), OptionalLong.empty());
    List<Step> steps =
        new MacAdvisor(OptionalLong.empty(), OptionalLong.empty(), jdk)
            .steps(new Plan(List.of(limit), List.of(), List.of()));
    assertThat(steps.stream().anyMatch(step -> step.lines().contains("-XX:-MaxFDLimit")))
        .isEqualTo(wouldLower);
  }

  @Test
  void theCeilingOnProcessesAdmitsTheHardLimitToo() {
    String advice = advice(NPROC, 3000);
    assertThat(Pasted.under("at once", advice))
        .containsExactly("sysctl -w kern.maxprocperuid=4000");
    assertThat(Pasted.under("bash", advice))
        .as("the user has 311 others")
        .containsExactly("ulimit -Su 3643");
    followSysctls(advice);
    assertThat(limits.setSoft(NPROC, 3643)).hasToString("3643:4000");
  }

  @Test
  void theTotalOfProcessesGoesUpBeforeACeilingThatWouldPassIt() {
    String advice = advice(NPROC, 3900);
    assertThat(Pasted.under("at once", advice))
        .containsExactly("sysctl -w kern.maxproc=8690", "sysctl -w kern.maxprocperuid=4633");
    assertThat(advice).contains("fixed at boot");
  }

  @Test
  void lockedMemoryIsRaisedButNotToAllOfTheMachines() {
    kernel.sysctls.putAll(
        Map.of(
            "hw.memsize",
            16L << 30,
            "vm.user_wire_limit",
            1L << 30,
            "vm.global_user_wire_limit",
            1L << 30));
    followSysctls(advice(MEMLOCK, 2L << 30));
    assertThat(limits.check(MEMLOCK, 2L << 30)).isEmpty();
    assertThat(advice(MEMLOCK, 16L << 30)).contains("impossible, as the machine has 16 GiB");
    assertThat(Pasted.all(advice(MEMLOCK, 16L << 30))).isEmpty();
  }

  @Test
  void whatNoSettingAllowsGetsNoSteps() {
    String stack = advice(STACK, 128 << 20);
    String processes = limits.check(NPROC, OptionalLong.empty()).orElseThrow().advice();
    assertThat(stack).contains("a constant of the kernel", "impossible");
    assertThat(processes).contains("impossible", "ask for a number");
    assertThat(Pasted.all(stack + "\n" + processes)).isEmpty();
  }

  @Test
  void theShellGetsOnlyTheHigherOfAsAndRss() {
    kernel.give(AS, "1:unlimited");
    List<Shortfall> unmet =
        List.of(limits.check(AS, 8192).orElseThrow(), limits.check(RSS, 2048).orElseThrow());
    assertThat(Pasted.under("bash", Shortfall.combinedAdvice(unmet)))
        .containsExactly("ulimit -Sv 8");
  }

  @Test
  void onAppleSiliconTheTotalOfProcessesCannotRise() {
    kernel.sysctls.put("hw.optional.arm64", 1);
    assertThat(advice(NPROC, 4096)).contains("impossible", "Apple silicon");
    assertThat(Pasted.all(advice(NPROC, 4096))).isEmpty();
    assertThat(Pasted.under("at once", advice(NPROC, 3900)))
        .containsExactly("sysctl -w kern.maxprocperuid=4000");
  }

  @Test
  void aNeedThatTwoSettingsRuleOutIsCalledImpossibleOnce() {
    kernel.sysctls.put("hw.optional.arm64", 1);
    assertThat(advice(NPROC, 4096))
        .contains("by kern.maxprocperuid", "by kern.maxproc.")
        .containsOnlyOnce("impossible");
  }

  @Test
  void lockingAllMemoryIsCalledImpossibleOnce() {
    kernel.sysctls.put("hw.memsize", 16L << 30);
    kernel.sysctls.put("vm.user_wire_limit", 1L << 30);
    kernel.sysctls.put("vm.global_user_wire_limit", 1L << 30);
    assertThat(advice(MEMLOCK, 16L << 30)).containsOnlyOnce("impossible");
  }
}
