package io.github.jrlimit.internal.explain;

import static io.github.jrlimit.Resource.AS;
import static io.github.jrlimit.Resource.DATA;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.internal.explain.Explained.assertNoBlame;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Cgroup;
import io.github.jrlimit.support.Forked;
import io.github.jrlimit.support.IdleThreads;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Witness;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Threads and programs that the real kernel refuses. */
@Forked
@EnabledOnOs(OS.LINUX)
class OutOfThreadsTest {
  private final ResourceLimits limits = ResourceLimits.current();

  @Test
  void aCgroupsBoundIsBlamedForAThreadAndForAProgram() throws IOException {
    assertThat(Outcome.of("true").status()).isZero();
    try (Cgroup cgroup = Cgroup.create("pids")) {
      cgroup.write("pids.max", 60);
      cgroup.add(ProcessHandle.current());
      assertThat(Explained.ofRepeating(Explained::startThread))
          .isEqualTo(
              "This process ran out of threads: 60 of 60 are in use, set by %s. It has %s of them itself.",
              cgroup.pidsMax(), Witness.status("Threads"))
          .isEqualTo(Explained.of(new ProcessBuilder("true")::start));
    }
  }

  @Test
  @Forked(unprivileged = true)
  void theUsersLimitIsBlamed() {
    limits.setSoft(NPROC, 1);
    assertThat(Explained.of(Explained::startThread))
        .contains(" of 1 are in use, set by RLIMIT_NPROC.");
  }

  @Test
  @Forked(unprivileged = true, after = "ulimit -n 200")
  void withNoFreeDescriptorEitherNofileIsNotBlamed() throws IOException {
    limits.setSoft(NPROC, 1);
    assertNoBlame(Explained.withFilesFree(0, Explained::startThread))
        .contains("A thread could not start", "no file descriptor is free")
        .doesNotContain("RLIMIT_");
  }

  @Test
  void addressSpaceIsBlamedAndNotACgroupThatIsNearlyFull() throws IOException {
    assertMemoryLimitIsBlamed(AS, "VmSize");
  }

  @Test
  void dataIsBlamedAndNotACgroupThatIsNearlyFull() throws IOException {
    assertMemoryLimitIsBlamed(DATA, "VmData");
  }

  private void assertMemoryLimitIsBlamed(Resource resource, String field) throws IOException {
    try (Cgroup cgroup = Cgroup.create("pids")) {
      cgroup.add(ProcessHandle.current());
      cgroup.leaveTasks(3);
      String explanation;
      // Room for the JVM's own needs, but not for the stack.
      try (var _ = limits.override(resource, Witness.status(field) * 1024 + (10 << 20))) {
        explanation = Explained.of(() -> Thread.ofPlatform().stackSize(12 << 20).start(() -> {}));
      }
      assertThat(explanation).endsWith("set by RLIMIT_" + resource + ".");
    }
  }

  /** The pod's cgroup has the bound, and only the container's is mounted. */
  @Test
  @Forked(unshare = "-m", after = "export KUBERNETES_SERVICE_HOST=pod")
  void aPodsHiddenBoundIsNamedAndNoneInSightIsBlamed() throws IOException {
    try (Cgroup pod = Cgroup.create("pids");
        Cgroup container = pod.child("container")) {
      pod.write("pids.max", 150);
      container.write("pids.max", 2400);
      container.add(ProcessHandle.current());
      String hidden = pod.pidsMax();
      assertThat(Outcome.of("mount", "--bind", "/dev/null", hidden).status()).isZero();
      String explanation;
      try (IdleThreads all = IdleThreads.exhaust()) {
        explanation = ResourceLimits.explain(all.refusal()).orElseThrow();
      }
      assertThat(Outcome.of("umount", hidden).status()).isZero();
      assertNoBlame(explanation).contains(container.pidsMax(), "150 of 2400", "podPidsLimit");
    }
  }
}
