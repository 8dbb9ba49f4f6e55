package io.github.jrlimit.internal.explain;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.FSIZE;
import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.jrlimit.Limit;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Views;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.simulated.SimulatedLinux;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Real failures of maps, allocations, writes and inotify, and those that no limit explains. */
@Forked
@EnabledOnOs(OS.LINUX)
class OtherFailuresTest {
  private static final long MIB = 1 << 20;

  private final ResourceLimits limits = ResourceLimits.current();
  private final List<Object> held = new ArrayList<>();

  @Test
  @Forked(options = {"-Xint", "-Xms128m", "-Xmx128m"})
  void tooManyMaps() throws IOException {
    long most = Witness.sysctl("vm.max_map_count");
    assumeTrue(most < 300_000, "needs a vm.max_map_count that is soon reached");
    // At the limit, the JVM dies of any growth: of its heap, its compiled code or its classes.
    assertThat(ResourceLimits.explain(new IOException("Map failed"))).isPresent();
    String explanation;
    try (FileChannel file = FileChannel.open(Files.writeString(Path.of("file"), "text"));
        Arena arena = Arena.ofConfined()) {
      explanation =
          Explained.ofRepeating(() -> file.map(FileChannel.MapMode.READ_ONLY, 0, 1, arena));
    }
    assertThat(explanation)
        .isEqualTo(
            "This process ran out of memory maps: all %s are in use, set by vm.max_map_count.",
            most);
  }

  @Test
  @Forked(options = "-Xlog:class+load:file=loaded:none")
  void withNoMapFreeItLoadsNoClass() throws IOException {
    SimulatedLinux kernel = new SimulatedLinux(Path.of("proc"));
    kernel.file("sys/vm/max_map_count", "2\n");
    kernel.file("self/maps", "a map\n".repeat(3));
    Platform platform = kernel.platform();
    assertThat(Views.self(kernel).ensure(Map.of(NOFILE, Limit.of(64)))).isEmpty();
    Throwable failure = new IOException("Map failed");

    List<String> before = Files.readAllLines(Path.of("loaded"));
    Optional<String> explanation = platform.explain(failure);
    List<String> after = Files.readAllLines(Path.of("loaded"));

    assertThat(after.subList(before.size(), after.size()))
        .noneMatch(name -> name.contains("jrlimit"));
    assertThat(explanation.orElseThrow()).endsWith("vm.max_map_count.");
  }

  @Test
  void aMapThatIsLargerThanTheAddressSpaceLeft() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile("file", "rw")) {
      file.setLength(1024 * MIB);
      limits.setSoft(AS, Witness.status("VmSize") * 1024 + 600 * MIB);
      assertThat(
              Explained.of(
                  () -> file.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, 1024 * MIB)))
          .contains("address space", "RLIMIT_AS");
    }
  }

  @Test
  void anAllocationIsBlamedOnALimitOnlyIfItWouldNotFit() throws IOException {
    assertThat(Explained.of(() -> Arena.global().allocate(1L << 60)))
        .contains("no limit", "GiB mapped")
        .doesNotContainPattern(Explained.ANY_SOURCE);
    limits.setSoft(AS, Witness.status("VmSize") * 1024 + 3000 * MIB);
    limits.setSoft(DATA, Witness.status("VmData") * 1024 + 600 * MIB);
    assertThat(Explained.of(() -> Arena.global().allocate(1024 * MIB)))
        .endsWith("and it asked for 1 GiB more, set by RLIMIT_DATA.");
  }

  @Test
  @Forked(options = {"-Xmx32m", "-XX:MaxDirectMemorySize=1m"})
  void theJvmsOwnLimitsAreNoneOfOurs() throws IOException {
    limits.setSoft(AS, Witness.status("VmSize") * 1024 + 15 * MIB);
    assertThat(Explained.of(() -> held.add(ByteBuffer.allocateDirect(2 << 20)))).isEmpty();
    assertThat(Explained.of(() -> held.add(new byte[64 << 20]))).isEmpty();
  }

  @Test
  @Forked(options = "-Xmx32m")
  void aFullHeapGivesNothingAndSpoilsNothing() {
    Throwable relayed = new IOException("Too many open files");
    boolean wasEmpty = ResourceLimits.explain(new Throwable()).isEmpty();
    Object[] chain = {};
    try {
      while (wasEmpty) {
        chain = new Object[] {chain};
      }
    } catch (OutOfMemoryError full) {
      wasEmpty =
          ResourceLimits.explain(full).isEmpty() && ResourceLimits.explain(relayed).isEmpty();
    }
    chain[0] = ""; // Until here the heap stays full.
    assertThat(wasEmpty).isTrue();
    assertThat(ResourceLimits.explain(relayed)).isPresent();
  }

  @Test
  void aFileThatIsTooLarge() {
    limits.setSoft(FSIZE, 8 * MIB);
    assertThat(Explained.of(() -> Files.write(Path.of("file"), new byte[9 << 20])))
        .contains("8 MiB", "RLIMIT_FSIZE");
    assertThat(ResourceLimits.explain(new IOException("413 File too large")))
        .as("relayed")
        .isEmpty();
  }

  @Test
  @Forked(after = "ulimit -n 64")
  void watchServicesThatRunOutOfFiles() throws IOException {
    held.add(FileSystems.getDefault().newWatchService());
    try (var _ = Descriptors.exhaust()) {
      Throwable failure = Explained.failureOf(this::addWatchService);
      assertThat(failure).hasMessageContaining("inotify instances");
      assertThat(ResourceLimits.explain(failure).orElseThrow()).endsWith("RLIMIT_NOFILE.");
    }
  }

  @Test
  void watchServicesThatRunOutOfInstancesWithFewFilesLeft() throws IOException {
    long most = Witness.sysctl("fs.inotify.max_user_instances");
    assumeTrue(most <= 1024, "needs a max_user_instances that is soon reached");
    becomeAUserOfItsOwn();
    addWatchService();
    // Each takes three descriptors.
    limits.setSoft(NOFILE, limits.usage(NOFILE).orElseThrow() + 3 * (most - 1) + 5);
    assertThat(Explained.ofRepeating(this::addWatchService))
        .isEqualTo(
            "This process ran out of inotify instances: it has %s of the %s that its user may have,"
                + " set by fs.inotify.max_user_instances.",
            most, most);
  }

  @Test
  void tooManyWatches() throws IOException {
    long most = Witness.sysctl("fs.inotify.max_user_watches");
    assumeTrue(most <= 300_000, "needs a max_user_watches that is soon reached");
    becomeAUserOfItsOwn();
    List<Path> folders = new ArrayList<>();
    while (folders.size() <= most / 100) {
      folders.add(Files.createDirectory(Path.of("folder" + folders.size())));
    }
    Explained.Call watchAll =
        () -> {
          WatchService service = addWatchService();
          for (Path folder : folders) {
            folder.register(service, StandardWatchEventKinds.ENTRY_CREATE);
          }
        };
    assertThat(Explained.ofRepeating(watchAll))
        .contains("inotify watches", "all " + most + " ", "fs.inotify.max_user_watches");
  }

  private WatchService addWatchService() throws IOException {
    WatchService service = FileSystems.getDefault().newWatchService();
    held.add(service);
    return service;
  }

  /** So that nothing else on the machine runs short. */
  private static void becomeAUserOfItsOwn() throws IOException {
    assumeTrue(Libc.isRoot(), "needs root, to become another user");
    assertThat(Outcome.of("chmod", "777", ".").status()).isZero();
    assertThat(Libc.call("setuid", 1_000_000_000 + ProcessHandle.current().pid()).errno()).isZero();
  }
}
