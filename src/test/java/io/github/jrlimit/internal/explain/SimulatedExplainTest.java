package io.github.jrlimit.internal.explain;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.internal.linux.OnSimulatedLinux;
import io.github.jrlimit.simulated.SimulatedFreeBsd;
import io.github.jrlimit.simulated.SimulatedMac;
import io.github.jrlimit.simulated.Simulation;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** Other systems, other C libraries, and states that one machine cannot all be in. */
class SimulatedExplainTest extends OnSimulatedLinux {
  private static final int ENFILE = 23;
  private static final int EMFILE = 24;

  private final Throwable noThread =
      new OutOfMemoryError("unable to create native thread: possibly out of memory");
  private final Throwable noProcessOnBsd =
      new IOException("error=35, Resource temporarily unavailable");
  private final Throwable noFile = new IOException("Too many open files");
  private final Throwable noFileInSystem = new IOException("Too many open files in system");

  private static String explain(Simulation system, Throwable failure) {
    return system.platform().explain(failure).orElse("");
  }

  private void tasks(long current, long most) {
    enter("/a");
    kernel.file("c g/v2/a/pids.max", most + "\n");
    kernel.file("c g/v2/a/pids.current", current + "\n");
  }

  @Test
  void causesThatFormACircleEnd() {
    Throwable first = new IllegalStateException("first");
    Throwable second = new IllegalStateException("second", first);
    first.initCause(second);
    assertThat(ResourceLimits.explain(first)).isEmpty();
    assertThat(ResourceLimits.explain(new IOException("Too many open files", first))).isPresent();
  }

  @Test
  void aFailureThatItselfThrowsGivesNothing() {
    @SuppressWarnings("serial")
    Throwable broken =
        new IOException() {
          @Override
          public String getMessage() {
            throw new StackOverflowError();
          }
        };
    assertThat(ResourceLimits.explain(broken)).isEmpty();
  }

  @Test
  void aFullBoundOfAnotherResourceIsNotBlamed() {
    tasks(50, 50);
    assertThat(explain(kernel, noFile))
        .contains("no limit")
        .doesNotContainPattern(Explained.ANY_SOURCE);
    assertThat(explain(kernel, new IOException("Map failed")))
        .doesNotContainPattern(Explained.ANY_SOURCE);
    assertThat(explain(kernel, new IOException("Connection reset, error: 110 (x)"))).isEmpty();
  }

  @Test
  void aPeakDecidesWhereThereIsOne() {
    tasks(49, 50);
    assertThat(explain(kernel, noThread))
        .contains("49 of 50 are in use, ", "pids.max", "has 20 of");
    kernel.file("c g/v2/a/pids.peak", "49\n");
    assertThat(explain(kernel, noThread))
        .as("never full")
        .doesNotContainPattern(Explained.ANY_SOURCE);
    kernel.file("c g/v2/a/pids.peak", "90\n");
    assertThat(explain(kernel, noThread)).as("lowered since").contains("pids.max");
    tasks(25, 50);
    assertThat(explain(kernel, noThread)).doesNotContainPattern(Explained.ANY_SOURCE);
  }

  @Test
  void mapsAreBlamedThoughSomeWereFreedSince() {
    kernel.file("sys/vm/max_map_count", "1000\n");
    kernel.file("self/maps", "a map\n".repeat(980));
    Throwable ofLucene = new IOException("Map failed: MemorySegmentIndexInput(path=a)");
    for (Throwable failure : List.of(ofLucene, noThread)) {
      assertThat(explain(kernel, failure))
          .endsWith("980 of 1000 are in use, set by vm.max_map_count.");
    }
    kernel.file("self/maps", "a map\n".repeat(900));
    assertThat(explain(kernel, ofLucene)).doesNotContainPattern(Explained.ANY_SOURCE);
  }

  @Test
  void aContainerIsToldWhatItCannotSee() {
    assertThat(explain(kernel, noThread)).doesNotContain("container", "podPidsLimit");
    kernel.file("self/root/.dockerenv", "");
    assertThat(explain(kernel, noThread))
        .contains("has 20 threads", "a parent cgroup", "the user's threads on the host")
        .doesNotContain("podPidsLimit");
  }

  @Test
  void theSystemsFilesAreBlamedOnlyForEnfile() {
    kernel.file("sys/fs/file-max", "5000\n");
    kernel.file("sys/fs/file-nr", "4995\t0\t5000\n");
    assertThat(explain(kernel, noFileInSystem))
        .endsWith("4995 of 5000 are in use, set by fs.file-max.");
    assertThat(explain(kernel, noFile)).doesNotContainPattern(Explained.ANY_SOURCE);
    kernel.openFailsWith = OptionalInt.of(ENFILE);
    assertThat(explain(kernel, noFileInSystem))
        .endsWith("fs.file-max.")
        .doesNotContainPattern("\\d");
  }

  @Test
  void muslHasOtherWordsAndItsSpawnSetsNoErrno() {
    kernel.errorTexts.put(EMFILE, "No file descriptors available");
    kernel.openFailsWith = OptionalInt.of(EMFILE);
    assertThat(explain(kernel, new FileNotFoundException("a (No file descriptors available)")))
        .endsWith("1024 of 1024 are in use, set by RLIMIT_NOFILE.");
    kernel.openFailsWith = OptionalInt.empty();
    tasks(50, 50);
    assertThat(explain(kernel, new IOException("error=0, posix_spawn failed")))
        .contains("pids.max");
    assertThat(explain(kernel, new IOException("error=0, Failed to exec spawn helper: pid: 7")))
        .as("the helper had its task")
        .isEmpty();
  }

  @Test
  void aFileSystemsOwnLimitOnSizeIsNamedWhereThereIsNoOther() {
    assertThat(explain(kernel, new IOException("File too large")))
        .contains("file system")
        .doesNotContainPattern(Explained.ANY_SOURCE);
  }

  @Test
  void onMacOsNprocStopsProgramsAndNotThreads() {
    SimulatedMac mac = new SimulatedMac();
    mac.give(NPROC, "312:312");
    assertThat(explain(mac, noProcessOnBsd))
        .isEqualTo(
            "This process ran out of processes: 312 of 312 are in use, set by RLIMIT_NPROC.");
    assertThat(explain(mac, noThread))
        .contains("has " + SimulatedMac.THREADS + " threads", "kern.num_taskthreads")
        .doesNotContain("RLIMIT_");
  }

  @Test
  void onMacOsTheCeilingOnFilesIsBlamedWhereItIsLower() {
    SimulatedMac mac = new SimulatedMac();
    mac.sysctls.put("kern.maxfilesperproc", 9);
    assertThat(explain(mac, noFile)).endsWith("7 of 9 are in use, set by kern.maxfilesperproc.");
  }

  @Test
  void onFreeBsdNeitherNprocNorDataStopsAThread() {
    SimulatedFreeBsd freeBsd = SimulatedFreeBsd.release14_2();
    freeBsd.give(NPROC, "1007:1007");
    freeBsd.give(DATA, "1002:1002");
    assertThat(explain(freeBsd, noProcessOnBsd))
        .endsWith("1007 of 1007 are in use, set by RLIMIT_NPROC.");
    assertThat(explain(freeBsd, noThread))
        .contains(
            "has " + SimulatedFreeBsd.THREADS + " threads", "kern.threads.max_threads_per_proc")
        .doesNotContain("RLIMIT_");
    freeBsd.give(AS, "2000:2000");
    assertThat(explain(freeBsd, noThread)).endsWith("RLIMIT_AS.");
  }

  @Test
  void anOldFreeBsdThatCountsNoFilesIsBlamedOnlyOnEvidence() {
    SimulatedFreeBsd freeBsd = SimulatedFreeBsd.release13();
    freeBsd.give(NOFILE, "64:64");
    assertThat(explain(freeBsd, noFile)).contains("is near. Files").doesNotContain("RLIMIT_");
    freeBsd.openFailsWith = OptionalInt.of(EMFILE);
    assertThat(explain(freeBsd, noFile)).endsWith("64 of 64 are in use, set by RLIMIT_NOFILE.");
  }
}
