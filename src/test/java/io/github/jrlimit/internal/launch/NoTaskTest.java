package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.internal.launch.StartContract.FILES;
import static io.github.jrlimit.support.Outcome.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Cgroup;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Tools;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Starts from a JVM that has really run out of processes and threads. */
@Forked
@EnabledOnOs(OS.LINUX)
class NoTaskTest {
  /** As musl's does, this posix_spawn returns its error and leaves errno at 0. */
  private static final String SHIM =
      """
      #define _GNU_SOURCE
      #include <dlfcn.h>
      #include <errno.h>
      typedef int spawn(void *, void *, void *, void *, void *, void *);
      int posix_spawn(void *a, void *b, void *c, void *d, void *e, void *f) {
        int error = ((spawn *) dlsym(RTLD_NEXT, "posix_spawn"))(a, b, c, d, e, f);
        errno = 0;
        return error;
      }
      """;

  @Test
  @Forked(unprivileged = true)
  void aRefusedForkNamesNproc() {
    ResourceLimits.current().setSoft(NPROC, 1);
    assertThatIOException()
        .isThrownBy(() -> LimitedProcess.start(new ProcessBuilder("true"), FILES))
        .withMessageStartingWith("Cannot run program \"true\": ")
        .withMessageContaining(" of 1 are in use, set by RLIMIT_NPROC")
        .withMessageNotContaining("may be running")
        .havingCause()
        .withMessageMatching("(?s).*error(=|: )11.*"); // EAGAIN, which a fork sets on musl too.
  }

  @Test
  @Forked(unprivileged = true)
  void explainAgreesWithARefusedForkThoughTheLimitWasRaisedSince() {
    IOException failure;
    try (var _ = ResourceLimits.current().override(NPROC, 1)) {
      failure = catchIOException(() -> LimitedProcess.start(new ProcessBuilder("true"), FILES));
    }
    String explanation = ResourceLimits.explain(failure).orElseThrow();
    assertThat(explanation).contains("set by RLIMIT_NPROC");
    assertThat(failure).hasMessageEndingWith(explanation);
  }

  @Test
  void aHelperThatDiesIsNamedAndTheJdksWordsAreKept() throws IOException {
    assumeTrue(Files.readString(Path.of("/proc/self/maps")).contains("/libc.so.6"), "needs glibc");
    // The JDK starts its helper with this JVM's variables, and the loader then ends it at once.
    Arena arena = Arena.global();
    long name = arena.allocateFrom("LD_TRACE_LOADED_OBJECTS").address();
    assertThat(Libc.call("setenv", name, arena.allocateFrom("1").address(), 1).errno()).isZero();
    assertThatIOException()
        .isThrownBy(() -> LimitedProcess.start(new ProcessBuilder("true"), FILES))
        .withMessageContainingAll("Failed to exec spawn helper", "jspawnhelper may be")
        .withMessageNotContaining("ran out of");
  }

  @Test
  void aSpawnThatSetsNoErrnoNamesTheFullCgroup() throws IOException {
    Files.writeString(Path.of("shim.c"), SHIM);
    assertThat(
            Outcome.of(
                Tools.require("clang"), "-shared", "-fPIC", "-o", "shim.so", "shim.c", "-ldl"))
        .isEqualTo(printed(""));
    try (Cgroup cgroup = Cgroup.create("pids")) {
      ProcessBuilder java =
          new ProcessBuilder(
              Programs.jdk("java"),
              "--enable-native-access=ALL-UNNAMED",
              Programs.STEADY_JVM,
              "-XX:+UseSerialGC",
              "-cp",
              System.getProperty("java.class.path"),
              WithNoTask.class.getName(),
              cgroup.folder().toString());
      java.environment().put("LD_PRELOAD", Path.of("shim.so").toAbsolutePath().toString());
      List<String> lines = Outcome.of(java).output().lines().toList();
      assertThat(lines.get(0)).contains("This process ran out of threads", cgroup.pidsMax());
      assertThat(lines.get(1)).as("the JDK's own words").containsPattern("error(=|: )0");
    }
  }

  /** The main class of a JVM that joins a cgroup, and leaves no room in it. */
  static final class WithNoTask {
    private WithNoTask() {}

    public static void main(String[] arguments) throws IOException {
      Cgroup cgroup = new Cgroup(Path.of(arguments[0]), Path.of(arguments[0]));
      cgroup.add(ProcessHandle.current());
      cgroup.leaveTasks(0);
      try {
        LimitedProcess.start(new ProcessBuilder("true"), FILES);
      } catch (IOException e) {
        System.out.println(e.getMessage().replace('\n', ' ') + "\n" + e.getCause());
      }
      Runtime.getRuntime().halt(0);
    }
  }

  /** The helper is a child of the JVM that the JDK does not know, and the only one that it sees. */
  @Test
  @Forked(
      unshare = "-mpf",
      after =
          "mount -t proc -o hidepid=2 proc /proc && install -m 711 /bin/sleep hidden"
              + " && { setpriv --reuid=65534 --regid=65534 --clear-groups sleep 600 & echo $! >helper; }",
      options = "-Djdk.lang.Process.launchMechanism=FORK")
  void aChildThatTheJdkLosesIsToldOfAndNothingElseIsTouched() throws Exception {
    Path helper = Path.of("/proc", Files.readString(Path.of("helper")).strip(), "status");
    assertThat(Libc.call("chmod", Arena.global().allocateFrom(".").address(), 0777).errno())
        .isZero();
    try (Cgroup cgroup = Cgroup.create("pids")) {
      Files.setOwner(
          cgroup.folder().resolve("pids.max"),
          FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
      cgroup.add(ProcessHandle.current());
      Libc.call("setresgid", Libc.NOBODY, Libc.NOBODY, 0);
      Libc.call("setgroups", 0, 0);
      // The saved uid stays root's, so that the cgroup can be removed.
      assertThat(Libc.call("setresuid", Libc.NOBODY, Libc.NOBODY, 0).errno()).isZero();
      IOException failure;
      try {
        failure = loseAChild(cgroup, new ProcessBuilder("./hidden", "600"));
      } finally {
        Libc.call("setresuid", 0, 0, 0);
      }
      assertThat(Files.readString(helper)).contains("State:\tS");
      assertThat(failure)
          .hasMessageContainingAll("may be running, under its limits", cgroup.pidsMax())
          .hasCauseInstanceOf(OutOfMemoryError.class);
    }
  }

  /** The JDK keeps a lost pid on file, so a later child with that pid would never be waited for. */
  @Test
  @Forked(unshare = "-mpf", after = "mount -t proc proc /proc")
  void aLostChildKeepsItsLimitsAndItsPid() throws Exception {
    try (Cgroup cgroup = Cgroup.create("pids")) {
      cgroup.add(ProcessHandle.current());
      loseAChild(cgroup, new ProcessBuilder("sleep", "600"));
      cgroup.leaveTasks(100);
      ProcessHandle lost =
          ProcessHandle.current().children().max(ProcessHandle::compareTo).orElseThrow();
      while (!Files.readString(Path.of("/proc/" + lost.pid() + "/comm")).equals("sleep\n")) {
        Thread.sleep(10);
      }
      assertThat(Witness.of(lost, NOFILE)).isEqualTo("64:96");

      // Unreaped, it keeps its pid from any later child, however the pids wrap.
      assertThat(lost.destroyForcibly()).isTrue();
      Path status = Path.of("/proc/" + lost.pid() + "/status");
      while (!Files.readString(status).contains("State:\tZ")) {
        Thread.sleep(10);
      }
      assertThat(Outcome.of("true")).isEqualTo(printed(""));
      assertThat(status).content().contains("State:\tZ");
    }
  }

  /** With room for one task the JDK spawns the child, and then cannot start the thread for it. */
  private static IOException loseAChild(Cgroup cgroup, ProcessBuilder builder) throws IOException {
    LimitedProcess.start(builder, FILES); // The rehearsal is done with.
    while (true) { // Until no thread of an earlier child is idle.
      cgroup.leaveTasks(1);
      try {
        LimitedProcess.start(builder, FILES);
      } catch (IOException lost) {
        return lost;
      }
    }
  }
}
