package io.github.jrlimit;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CORE;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.STACK;
import static io.github.jrlimit.support.Programs.sh;
import static io.github.jrlimit.support.Refusals.assertDenied;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.ErrnoWords;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Tools;
import io.github.jrlimit.support.Witness;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;

/** The claims of getrlimit(2), each judged by its effect on the real kernel. */
@Forked
class ManualPageTest {
  private static final long MIB = 1 << 20;
  private static final int ENOMEM = 12;
  private static final int SIGKILL = 128 + 9;
  private static final int SIGSEGV = 128 + 11;
  private static final int SIGXCPU = 128 + 24;
  private static final int SIGXFSZ = 128 + 25;

  private final ResourceLimits limits = ResourceLimits.current();
  private final String noDescriptor = ErrnoWords.EMFILE.text();

  @Test
  void childrenAndTheirChildrenInheritLimits() throws IOException {
    limits.set(NOFILE, Limit.of(77, 88));
    assertThat(Outcome.of(sh("ulimit -Sn; sh -c 'ulimit -Hn'")))
        .isEqualTo(Outcome.printed("77\n88\n"));
  }

  @Test
  @Forked(unprivileged = true)
  void nofileStopsAnOpenWhereverSoftIsMoved() throws IOException {
    limits.set(NOFILE, Limit.of(100));
    int atHard = openable();
    limits.setSoft(NOFILE, 0);
    assertThat(openable()).isZero();
    limits.setSoft(NOFILE, 60);
    assertThat(openable()).isEqualTo(atHard - 40);
    limits.setSoft(NOFILE, 100);
    assertDenied(() -> limits.set(NOFILE, Limit.of(101)));
    assertThat(openable()).isEqualTo(atHard);
  }

  private int openable() throws IOException {
    try (Descriptors all = Descriptors.exhaust()) {
      assertThat(all.refusal()).contains(noDescriptor);
      return all.files().size();
    }
  }

  @Test
  void fsizeStopsAWriteAndKillsAProgramThatDoesNotCatchTheSignal() throws IOException {
    limits.setSoft(FSIZE, 1000);
    Path file = Path.of("big");
    Files.write(file, new byte[1000]);
    assertThatIOException()
        .isThrownBy(() -> Files.write(file, new byte[5000]))
        .withMessageContaining(ErrnoWords.EFBIG.text());
    assertThat(Files.size(file)).isLessThanOrEqualTo(1000);
    assertThat(Outcome.of(sh("exec dd if=/dev/zero of=bigger count=9")).status())
        .isEqualTo(SIGXFSZ);
  }

  @Test
  @Forked(status = SIGXCPU)
  void cpuSendsSigxcpuWhichEndsAJvmWithoutItsHooks() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> Runtime.getRuntime().halt(1)));
    long soft = limits.usage(CPU).orElseThrow() + 1;
    limits.setSoft(CPU, soft);
    while (ResourceUsage.self().userTime().toSeconds() < soft + 30) {
      Thread.onSpinWait();
    }
  }

  @Test
  @EnabledOnOs(LINUX)
  void aProgramThatCatchesSigxcpuRunsOnToTheHardLimit() throws IOException {
    Process busy = sh("trap 'echo caught' XCPU; echo; read go; " + Programs.BUSY).start();
    assertThat(busy.getInputStream().read()).isEqualTo('\n');
    ResourceLimits.of(busy.toHandle()).set(CPU, Limit.of(1, 2));
    assertThat(Outcome.of(busy)).isEqualTo(new Outcome(SIGKILL, "caught\n", ""));
  }

  @Test
  @EnabledOnOs(LINUX)
  void addressSpaceGivesEnomemUntilSoftIsRaised() throws IOException {
    assertRefusedThenRetried(AS, "VmSize", "mmap", 0, 1024 * MIB, 0, 0x22, -1, 0);
  }

  @Test
  @EnabledOnOs(LINUX)
  void dataGivesEnomemUntilSoftIsRaised() throws IOException {
    assertRefusedThenRetried(DATA, "VmData", "mmap", 0, 300 * MIB, 3, 0x22, -1, 0);
  }

  @Test
  @EnabledOnOs(LINUX)
  void dataStopsTheBreak() throws IOException {
    assumeTrue(Files.readString(Path.of("/proc/self/maps")).contains("libc.so.6"), "needs glibc");
    assertRefusedThenRetried(DATA, "VmData", "sbrk", 300 * MIB);
  }

  private void assertRefusedThenRetried(
      Resource resource, String inUse, String function, long... arguments) throws IOException {
    limits.setSoft(resource, Witness.status(inUse) * 1024 + 200 * MIB);
    assertThat(Libc.call(function, arguments).errno()).isEqualTo(ENOMEM);
    limits.raiseSoft(resource);
    assertThat(Libc.call(function, arguments).errno()).isZero();
  }

  @Test
  @EnabledOnOs(LINUX)
  void stackGivesSigsegvInAChild() throws IOException {
    Tools.require("/bin/bash");
    String[] recurse = {"/bin/bash", "-c", "f() { (($1)) && f $(($1 - 1)); }; f 1000; echo back"};
    assertThat(Outcome.of(recurse)).isEqualTo(Outcome.printed("back\n"));
    limits.setSoft(STACK, 256 * 1024);
    assertThat(Outcome.of(recurse).status()).isEqualTo(SIGSEGV);
  }

  @Test
  @EnabledOnOs(LINUX)
  void coreBoundsTheDump() throws IOException {
    assumeTrue(
        Outcome.of("cat", "/proc/sys/kernel/core_pattern").output().matches("core[^/]*")
            && Witness.own(CORE).endsWith(":unlimited"),
        "needs core dumps that go to the working directory");
    assertThat(Outcome.of(sh("kill -SEGV $$")).status()).isEqualTo(SIGSEGV);
    assertThat(new File(".").list()).isEmpty();
    limits.setSoft(CORE, 128 * 1024);
    assertThat(Outcome.of(sh("kill -SEGV $$")).status()).isEqualTo(SIGSEGV);
    // The limit counts what is written, and a dump has holes.
    assertThat(Long.parseLong(Outcome.of(sh("du -k core* | cut -f1")).output().strip()))
        .isBetween(1L, 128L + 8);
  }

  @Test
  @EnabledOnOs(LINUX)
  @Forked(unprivileged = true)
  void memlockStopsMlock() {
    try (Arena arena = Arena.ofConfined()) {
      long address = arena.allocate(MIB, 65_536).address();
      limits.setSoft(MEMLOCK, 65_536);
      assertThat(Libc.call("mlock", address, MIB).errno()).isEqualTo(ENOMEM);
      assertThat(Libc.call("mlock", address, 65_536).errno()).isZero();
    }
  }

  @Test
  @Forked(unprivileged = true)
  void nprocStopsAFork() throws IOException {
    ScopedLimit one = limits.override(NPROC, 1);
    // The JDK does not give EAGAIN with musl or on macOS, whose posix_spawn leaves errno at 0.
    assertThatIOException()
        .isThrownBy(() -> Outcome.of("true"))
        .withMessageContaining("Cannot run program");
    one.close();
    assertThat(Outcome.of("true").status()).isZero();
  }

  @Test
  @EnabledOnOs(LINUX)
  void rssStopsNothing() throws IOException {
    limits.set(RSS, Limit.of(MIB));
    try (Arena arena = Arena.ofConfined()) {
      arena.allocate(64 * MIB).fill((byte) 1);
      assertThat(Witness.status("VmRSS") * 1024).isGreaterThan(64 * MIB);
    }
  }
}
