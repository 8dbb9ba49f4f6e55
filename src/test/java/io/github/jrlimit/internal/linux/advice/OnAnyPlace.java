package io.github.jrlimit.internal.linux.advice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.internal.linux.OnSimulatedLinux;
import java.util.List;

/** For tests of advice: a place that was recorded, or one that the test makes up. */
abstract class OnAnyPlace extends OnSimulatedLinux {
  static final String CONTAINER_ID = "0f".repeat(32);

  final RecordedPlace recorded(String name) {
    return RecordedPlace.load(name, proc);
  }

  /** The advice for all of these needs, with no limit raised first. */
  final String advice(String needs) {
    List<Shortfall> unmet =
        LimitFormat.parseAll(needs).entrySet().stream()
            .flatMap(need -> limits.check(need.getKey(), need.getValue().soft()).stream())
            .toList();
    assertThat(unmet).as("the shortfalls of %s", needs).isNotEmpty();
    return Shortfall.combinedAdvice(unmet);
  }

  /** Limits the tasks of a cgroup of version 2 in which the process's 20 threads are alone. */
  final void limitTasks(String cgroup, long most) {
    limitTasks(cgroup, most, 0);
  }

  final void limitTasks(String cgroup, long most, long ofOthers) {
    kernel.file("c g/v2" + cgroup + "/pids.max", most + "\n");
    kernel.file("c g/v2" + cgroup + "/pids.current", (20 + ofOthers) + "\n");
  }

  /** Limits the memory of a cgroup of version 2 in which nothing is used. */
  final void limitMemory(String cgroup, long most) {
    kernel.file("c g/v2" + cgroup + "/memory.max", most + "\n");
    kernel.file("c g/v2" + cgroup + "/memory.current", "0\n");
    kernel.file("c g/v2" + cgroup + "/memory.stat", "inactive_file 0\n");
  }
}
