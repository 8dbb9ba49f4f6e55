package io.github.jrlimit;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RSS;
import static io.github.jrlimit.Resource.SIGPENDING;
import static io.github.jrlimit.Resource.STACK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.condition.OS.FREEBSD;
import static org.junit.jupiter.api.condition.OS.LINUX;

import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Sleeper;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;

/** Usage on the real kernel, judged by using a known amount. */
@Forked
class UsageTest {
  private static final long MIB = 1 << 20;

  private final ResourceLimits limits = ResourceLimits.current();

  @Test
  void descriptorsAreCounted() throws IOException {
    long before = limits.usage(NOFILE).orElse(-1);
    assumeTrue(before >= 0 || !FREEBSD.isCurrentOs(), "needs FreeBSD 14.2");
    try (Descriptors more = Descriptors.open(100)) {
      assertThat(limits.usage(NOFILE)).hasValue(before + more.files().size());
    }
    assertThat(limits.usage(NOFILE)).hasValue(before);
  }

  @Test
  @EnabledOnOs(LINUX)
  void memoryIsInBytes() throws IOException {
    long resident = limits.usage(RSS).orElseThrow();
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment block = arena.allocate(256 * MIB, 65_536).fill((byte) 1);
      assertThat(limits.usage(RSS).orElseThrow() - resident).isBetween(250 * MIB, 300 * MIB);
      assertThat(Libc.call("mlock", block.address(), 65_536).errno()).isZero();
      assertThat(limits.usage(MEMLOCK)).hasValue(65_536);
      assertThat(ResourceUsage.self().maxResidentBytes()).isGreaterThan(256 * MIB);
    }
  }

  @Test
  @EnabledOnOs(LINUX)
  void anotherProcessIsMeasuredAsTheKernelShowsIt() throws IOException {
    try (Sleeper other = Sleeper.after("exec 7</dev/null 8</dev/null")) {
      ResourceLimits theirs = ResourceLimits.of(other.handle());
      Path proc = Path.of("/proc/" + other.handle().pid());
      String status = Files.readString(proc.resolve("status"));
      Map.of(AS, "VmSize", DATA, "VmData", STACK, "VmStk")
          .forEach(
              (resource, line) ->
                  assertThat(status)
                      .containsPattern(
                          line + ":\\s+" + theirs.usage(resource).orElseThrow() / 1024 + " kB"));
      assertThat(theirs.usage(NOFILE)).hasValue(5);
      assertThat(theirs.usage(SIGPENDING)).isPresent();
      assertThat(theirs.usage(Resource.MSGQUEUE)).isEmpty();
    }
  }

  @Test
  @EnabledOnOs(LINUX)
  void cpuTimeAgreesWithTheJdk() throws IOException {
    String spinUntilSignalled = "trap stop=1 XCPU; ulimit -St 2; until [ $stop ]; do :; done";
    try (Sleeper busy = Sleeper.after(spinUntilSignalled)) {
      Duration used = busy.handle().info().totalCpuDuration().orElseThrow();
      assertThat(used).isGreaterThan(Duration.ofSeconds(1));
      assertThat(ResourceLimits.of(busy.handle()).usage(CPU)).hasValue(used.toSeconds());
    }
    ResourceUsage children = ResourceUsage.children();
    assertThat(children.userTime().plus(children.systemTime()).toMillis()).isBetween(1500L, 3500L);
  }

  @Test
  void ownTimesAgreeWithTheJdk() {
    Duration before = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    ResourceUsage usage = ResourceUsage.self();
    Duration after = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    assertThat(usage.userTime().plus(usage.systemTime()))
        .isBetween(before.minusMillis(50), after.plusMillis(50));
    assertThat(usage.maxResidentBytes()).isBetween(10 * MIB, 100_000 * MIB);
    assertThat(usage.minorFaults()).isGreaterThan(usage.majorFaults());
  }

  @Test
  @EnabledOnOs(LINUX)
  @Forked(unprivileged = true)
  void threadsCountAsTheUsersProcesses() throws IOException {
    long before = limits.usage(NPROC).orElseThrow();
    assertThat(before).isGreaterThanOrEqualTo(Witness.status("Threads") - 2);
    for (int i = 0; i < 200; i++) {
      Thread.ofPlatform().daemon().start(() -> new Semaphore(0).acquireUninterruptibly());
    }
    // The user's other programs come and go meanwhile.
    assertThat(limits.usage(NPROC).orElseThrow() - before).isCloseTo(200, within(90L));
  }
}
