package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.RTPRIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Pasted;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CgroupFileAdviceTest extends OnAnyPlace {
  private static final String STEP = "as long as that folder";

  private void enterVersion1(String controller, String path) {
    kernel.file("self/mountinfo", mount("/", "v1", "cgroup", "," + controller));
    kernel.file("self/cgroup", "4:" + controller + ":" + path + "\n");
  }

  private List<String> lines(String advice) {
    return Pasted.under(STEP, advice.replace(proc + "/c g", ""));
  }

  @Test
  void aCgroupThatNoToolOwnsIsWrittenTo() throws IOException {
    enter("/it's");
    limitTasks("/it's", 300);
    Pasted.run(STEP, advice(NPROC, 400));
    assertThat(proc.resolve("c g/v2/it's/pids.max")).hasContent("400");
  }

  @Test
  void aCgroupAroundAContainerIsWrittenToOnTheHost() {
    enter("/docker/" + CONTAINER_ID);
    limitTasks("/docker", 300);
    assertThat(Pasted.under("on the host", advice(NPROC, 400)))
        .singleElement()
        .asString()
        .startsWith("echo 400 > ");
  }

  @Test
  void memoryPlusSwapGoesUpFirstAndKeepsItsSwap() {
    enterVersion1("memory", "/a");
    kernel.file("c g/v1/a/memory.limit_in_bytes", "1048576\n");
    kernel.file("c g/v1/a/memory.usage_in_bytes", "0\n");
    kernel.file("c g/v1/a/memory.stat", "total_inactive_file 0\n");
    kernel.file("c g/v1/a/memory.memsw.limit_in_bytes", "3145728\n");
    assertThat(lines(advice("rss=2M")))
        .containsExactly("echo 2097152 > '/v1/a/memory.limit_in_bytes'");
    assertThat(lines(advice("rss=4M")))
        .containsExactly(
            "echo 6291456 > '/v1/a/memory.memsw.limit_in_bytes'",
            "echo 4194304 > '/v1/a/memory.limit_in_bytes'");
  }

  @Test
  void aHiddenParentGetsWordsAndNoCommand() {
    enterVersion1("memory", "/");
    kernel.file("self/root/.dockerenv", "");
    kernel.file("c g/v1/memory.stat", "hierarchical_memory_limit 268435456\n");
    String advice = advice("rss=1G");
    assertThat(advice)
        .contains(
            "limited to 268435456 (256 MiB)",
            "Find it on the host, and raise it to 1476395008 bytes");
    assertThat(Pasted.all(advice)).isEmpty();
  }

  @Test
  void aRealTimeBudgetIsGivenToTheParentsFirst() {
    enterVersion1("cpu", "/a/b");
    kernel.file("c g/v1/cpu.rt_runtime_us", "950000\n");
    kernel.file("c g/v1/a/cpu.rt_runtime_us", "0\n");
    kernel.file("c g/v1/a/b/cpu.rt_runtime_us", "0\n");
    assertThat(lines(advice(RTPRIO, 10)))
        .containsExactly(
            "echo 100000 > '/v1/a/cpu.rt_runtime_us'", "echo 100000 > '/v1/a/b/cpu.rt_runtime_us'");
  }

  @Test
  void aBudgetThatARestartWouldLoseIsNotWritten() {
    enterVersion1("cpu", "/system.slice/a.service");
    kernel.file("c g/v1/system.slice/a.service/cpu.rt_runtime_us", "0\n");
    assertThat(lines(advice(RTPRIO, 10))).isEmpty();
    assertThat(advice(RTPRIO, 10)).contains("kernel.sched_rt_runtime_us=-1", "keep a processor");
  }
}
