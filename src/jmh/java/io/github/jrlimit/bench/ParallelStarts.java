package io.github.jrlimit.bench;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.Resource;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Eight threads that start {@code true} and wait for it. The time is that from child to child. */
@State(Scope.Thread)
@OperationsPerInvocation(ParallelStarts.CHILDREN)
public class ParallelStarts {
  static final int CHILDREN = 64;

  private final ExecutorService threads = Executors.newFixedThreadPool(8);
  private final ProcessBuilder builder = new ProcessBuilder("true");
  private final Map<Resource, Limit> limits = LimitFormat.parseAll("nofile=64, cpu=5:6, as=256M");

  public ParallelStarts() {}

  @TearDown
  public void endThreads() {
    threads.close();
  }

  @Benchmark
  public int parallel_plain() throws ExecutionException, InterruptedException {
    return runAll(() -> builder.start().waitFor());
  }

  @Benchmark
  public int parallel_jrlimit() throws ExecutionException, InterruptedException {
    return runAll(() -> LimitedProcess.start(builder, limits).waitFor());
  }

  private int runAll(Callable<Integer> start) throws ExecutionException, InterruptedException {
    int statuses = 0;
    for (Future<Integer> child : threads.invokeAll(Collections.nCopies(CHILDREN, start))) {
      statuses += child.get();
    }
    return statuses;
  }
}
