package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.RSS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Cgroup;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Sleeper;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The use of a real memory cgroup. The witness is how much can be touched before the kill. */
@Forked
@EnabledOnOs(OS.LINUX)
class MemoryGaugeTest {
  private static final long MIB = 1 << 20;
  private static final long LIMIT = 96 * MIB;

  @Test
  void anIdleGroupHasLittleInUse() throws IOException {
    assertThat(fractionUsedAfter(":")).isLessThan(0.1);
  }

  @Test
  void cacheThatIsReadAgainAndAgainIsNotInUse() throws IOException {
    assumeADisk();
    String script =
        "dd if=/dev/zero of=file bs=1M count=80 conv=fsync && cat file file file >/dev/null";
    assertThat(fractionUsedAfter(script)).isLessThan(0.1);
  }

  /** Each name is too long to fit in the kernel's entry for it, so it takes 450 bytes or so. */
  @Test
  void theKernelsCacheOfMissingNamesIsNotInUse() throws IOException {
    assumeADisk();
    String script = "seq -f %0200.0f 100000 | xargs rm -f";
    assertThat(fractionUsedAfter(script)).isLessThan(0.1);
  }

  @Test
  @Forked(unshare = "-m", after = "mkdir memory && mount -t tmpfs none memory")
  void filesInTmpfsAreInUse() throws IOException {
    assertThat(fractionUsedAfter("dd if=/dev/zero of=memory/file bs=1M count=48"))
        .isBetween(0.5, 0.6);
  }

  @Test
  void aLockedFileIsInUse() throws IOException {
    try (Cgroup group = Cgroup.create("memory");
        Arena arena = Arena.ofConfined()) {
      limit(group, 512 * MIB);
      group.add(ProcessHandle.current());
      long before = ResourceLimits.current().headroom(RSS).orElseThrow().used();
      writeFile(100);
      try (FileChannel file = FileChannel.open(Path.of("file"))) {
        long start = file.map(FileChannel.MapMode.READ_ONLY, 0, 100 * MIB, arena).address();
        assumeTrue(Libc.call("mlock", start, 100 * MIB).errno() == 0, "needs to lock 100 MiB");
        assertThat(ResourceLimits.current().headroom(RSS).orElseThrow().used() - before)
            .isBetween(95 * MIB, 130 * MIB);
      }
    }
  }

  @Test
  void aLoneProcesssOwnCacheIsNotHeldByOthers() throws IOException {
    assumeADisk();
    try (Cgroup group = Cgroup.create("memory")) {
      limit(group, 512 * MIB);
      group.add(ProcessHandle.current());
      writeFile(200);
      assertThat(Outcome.of(Programs.sh("cat file file file >/dev/null")).status()).isZero();
      assertThat(ResourceLimits.current().check(RSS, 600 * MIB).orElseThrow().advice())
          .doesNotContain("Other processes")
          .contains("echo " + 600 * MIB + " >");
    }
  }

  private static void assumeADisk() throws IOException {
    assumeTrue(!Files.getFileStore(Path.of(".")).type().matches("tmpfs|rootfs"), "needs a disk");
  }

  private static void writeFile(int mebibytes) throws IOException {
    assertThat(Outcome.of("dd", "if=/dev/zero", "of=file", "bs=1M", "count=" + mebibytes).status())
        .isZero();
  }

  /** Returns the path of the file that sets it. */
  private static String limit(Cgroup group, long bytes) throws IOException {
    boolean version2 = Files.exists(group.folder().resolve("memory.max"));
    String file = version2 ? "memory.max" : "memory.limit_in_bytes";
    group.write(file, bytes);
    return group.folder().resolve(file).toString();
  }

  /** Runs the script in a new cgroup, and holds its headroom then against the kill. */
  private static double fractionUsedAfter(String script) throws IOException {
    assumeTrue(
        Files.readAllLines(Path.of("/proc/swaps")).size() <= 1, "needs a machine with no swap");
    try (Cgroup group = Cgroup.create("memory");
        Sleeper other = Sleeper.start()) {
      String source = limit(group, LIMIT);
      group.add(other.handle());
      assertThat(statusIn(group, script)).isZero();
      Headroom headroom = ResourceLimits.of(other.handle()).headroom(RSS).orElseThrow();
      assertThat(headroom.source()).isEqualTo(source);
      assertThat(statusOfTouching(headroom.remaining() - 8 * MIB, group))
          .as("%s", headroom)
          .isZero();
      assertThat(statusOfTouching(headroom.remaining() + 4 * MIB, group))
          .as("killed, after %s", headroom)
          .isEqualTo(137);
      return headroom.fractionUsed();
    }
  }

  private static int statusOfTouching(long bytes, Cgroup group) throws IOException {
    return statusIn(group, "exec dd if=/dev/zero of=/dev/null iflag=fullblock count=1 bs=" + bytes);
  }

  private static int statusIn(Cgroup group, String script) throws IOException {
    String join = "echo $$ >\"$0/cgroup.procs\" && ";
    return Outcome.of(Programs.sh(join + script, group.folder().toString())).status();
  }
}
