package io.github.jrlimit.bench;

import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** How many more threads can be started, beside the scan of every process that usage makes. */
@State(Scope.Thread)
public class Tasks {
  @Param({"0", "500"})
  public int moreProcesses;

  private final List<Process> processes = new ArrayList<>();
  private final ResourceLimits limits = ResourceLimits.current();

  public Tasks() {}

  @Setup
  public void startProcesses() throws IOException {
    while (processes.size() < moreProcesses) {
      processes.add(new ProcessBuilder("cat").start());
    }
  }

  @TearDown
  public void endProcesses() {
    processes.forEach(Process::destroy);
  }

  @Benchmark
  public long threads_scan() {
    return limits.usage(Resource.NPROC).orElseThrow();
  }

  @Benchmark
  public long threads_jrlimit() {
    return limits.headroom(Resource.NPROC).orElseThrow().remaining();
  }
}
