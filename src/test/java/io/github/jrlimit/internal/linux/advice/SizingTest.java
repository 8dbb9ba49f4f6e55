package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Shortfall;
import io.github.jrlimit.support.Pasted;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What is said to be in the way, and how far each bound is raised, whichever tool then does it. */
class SizingTest extends OnAnyPlace {
  private static final String SLICE = "/a.slice";
  private static final String SERVICE = SLICE + "/a.service";

  @BeforeEach
  void enterService() {
    enter(SERVICE);
  }

  /** Each number that the steps give to this setting. */
  private static List<String> valuesOf(String setting, String advice) {
    return Pasted.all(advice).stream()
        .filter(line -> line.contains(setting + "="))
        .map(line -> line.substring(line.lastIndexOf('=') + 1))
        .distinct()
        .toList();
  }

  @Test
  void oneObstacleIsOneSentence() {
    kernel.give(NOFILE, "1024:1024");
    assertThat(advice(NOFILE, 65_536))
        .startsWith("NOFILE (open files): this process needs 65536, but its hard limit is 1024.\n");
    kernel.give(MEMLOCK, "0:3000");
    assertThat(advice(MEMLOCK, 2048))
        .contains("needs 2048 (2 KiB), but its soft limit is 0 and its hard limit is 3000 B.\n");
  }

  @Test
  void everyObstacleIsGivenAtOnce() {
    kernel.nrOpen(8000);
    kernel.give(NOFILE, "1024:4096");
    kernel.file("sys/fs/file-max", "5000\n");
    kernel.file("sys/fs/file-nr", "1000\t0\t5000\n");
    String advice = advice(NOFILE, 10_000);
    assertThat(advice)
        .contains("hard limit is 4096", "5000 by fs.file-max")
        .containsOnlyOnce("8000 by fs.nr_open");
    assertThat(valuesOf("fs.file-max", advice)).containsExactly("12100");
    assertThat(valuesOf("fs.nr_open", advice)).containsExactly("10048");
    assertThat(valuesOf("LimitNOFILE", advice)).containsExactly("10000");
  }

  @Test
  void aSharedBoundIsSizedForAllAndSaysSo() {
    limitTasks(SLICE, 100, 60);
    String advice = advice(NPROC, 300);
    assertThat(valuesOf("TasksMax", advice)).containsExactly("396");
    assertThat(advice).contains("Other processes hold 60 of that now", "a tenth to spare");
  }

  @Test
  void aBoundThatNoOneSharesGetsTheExactNeed() {
    limitTasks(SERVICE, 100);
    assertThat(valuesOf("TasksMax", advice(NPROC, 300))).containsExactly("300");
    assertThat(advice(NPROC, 300)).doesNotContain("to spare");
  }

  @Test
  void theLimitOnThreadsIsSharedWithTheUsersOtherProcesses() {
    kernel.give(NPROC, "250:250");
    kernel.file("77/status", "Uid:\t1000\t9\t9\t9\nThreads:\t200\n");
    String advice = advice(NPROC, 300);
    assertThat(valuesOf("LimitNPROC", advice)).containsExactly("550");
    assertThat(advice).contains("NPROC (threads)", "The user's other processes hold 200");
  }

  @Test
  void aUsersHiddenTasksAreTakenToBeAllOfTheMachines() throws IOException {
    kernel.give(NPROC, "250:250");
    Files.delete(proc.resolve("1/status"));
    assertThat(valuesOf("LimitNPROC", advice(NPROC, 300)))
        .as("or all the limit")
        .containsExactly("605");
    kernel.file("sys/kernel/threads-max", "100000\n");
    kernel.file("loadavg", "0 0 0 1/720 9\n");
    assertThat(valuesOf("LimitNPROC", advice(NPROC, 300))).containsExactly("1100");
    assertThat(advice(NPROC, 300)).contains("cannot be seen from here", "700 at most");
  }

  @Test
  void aBoundThatPassesTheCheckButWouldStopTheWorkNextGoesUpToo() {
    limitTasks(SERVICE, 100);
    limitTasks(SLICE, 360, 60);
    assertThat(valuesOf("TasksMax", advice(NPROC, 300))).containsExactly("300");
    limitTasks(SLICE, 359, 60);
    assertThat(valuesOf("TasksMax", advice(NPROC, 300))).containsExactly("396", "300");

    kernel.give(NPROC, "400:400");
    kernel.file("77/status", "Uid:\t1000\t9\t9\t9\nThreads:\t200\n");
    assertThat(valuesOf("LimitNPROC", advice(NPROC, 300))).containsExactly("550");
    assertThat(advice(NPROC, 300)).contains("Also, its hard limit is 400");
  }

  @Test
  void ofTwoNeedsTheHigherDecides() {
    limitTasks(SLICE, 100);
    List<Shortfall> both =
        Stream.of(300, 200).map(n -> limits.check(NPROC, n).orElseThrow()).toList();
    assertThat(valuesOf("TasksMax", Shortfall.combinedAdvice(both))).containsExactly("300");
    assertThat(valuesOf("TasksMax", Shortfall.combinedAdvice(both.reversed())))
        .containsExactly("300");
  }

  @Test
  void aCeilingIsRoundedUpToWhatTheKernelCanUse() {
    kernel.nrOpen(1_100_000);
    String advice = advice(NOFILE, 1_100_000);
    assertThat(advice).contains("limited to 1099968 by fs.nr_open=1100000");
    assertThat(valuesOf("fs.nr_open", advice)).containsExactly("1100032");
  }

  @Test
  void aCeilingBelowTheHardLimitGoesUpSoThatTheLimitNeedNotFall() {
    kernel.give(NOFILE, "1024:16000");
    kernel.nrOpen(8000);
    String advice = advice(NOFILE, 4096);
    assertThat(valuesOf("fs.nr_open", advice)).containsExactly("16000");
    assertThat(valuesOf("LimitNOFILE", advice)).containsExactly("4096:16000");
  }

  @Test
  void unlimitedFilesAreThoseOfTheCeiling() {
    kernel.file("sys/fs/file-max", "5000\n");
    assertThat(adviceForUnlimited(NOFILE))
        .contains("needs 1048576, the most that there is to give")
        .doesNotContain("sysctl", "infinity");
  }

  @Test
  void whatTheKernelWouldRefuseIsImpossibleAndGetsNoSteps() {
    assertThat(valuesOf("fs.nr_open", advice(NOFILE, 2_147_483_584L)))
        .containsExactly("2147483584");
    assertThat(advice(NOFILE, 2_147_483_585L))
        .endsWith("impossible, as fs.nr_open stops at 2147483584.");
    kernel.file("sys/kernel/pid_max", "32768\n");
    assertThat(valuesOf("kernel.pid_max", advice(NPROC, 4_194_000))).containsExactly("4194304");
    assertThat(advice(NPROC, 4_194_305))
        .endsWith("impossible, as kernel.pid_max stops at 4194304.");
  }

  @Test
  void noNeedIsSoLargeThatItsMarginOverflows() {
    kernel.give(NPROC, "250:250");
    kernel.file("77/status", "Uid:\t1000\t9\t9\t9\nThreads:\t200\n");
    assertThat(valuesOf("LimitNPROC", advice(NPROC, Long.MAX_VALUE - 1)))
        .containsExactly("9223372036854775807");
  }

  @Test
  void noCpuLimitIsOfferedThatWouldWrap() {
    kernel.give(CPU, "5:unlimited");
    assertThat(valuesOf("LimitCPU", advice(CPU, 18_446_744_073L)))
        .containsExactly("18446744073:infinity");
    assertThat(valuesOf("LimitCPU", advice(CPU, 18_446_744_074L))).containsExactly("infinity");
  }

  @Test
  void aFileSizeThatTheKernelMisreadsBecomesUnlimited() {
    kernel.give(FSIZE, "9223372036854775808:9223372036854775808");
    assertThat(advice("fsize=1G")).contains("2^63 or more");
    assertThat(valuesOf("LimitFSIZE", advice("fsize=1G"))).containsExactly("infinity");
  }
}
