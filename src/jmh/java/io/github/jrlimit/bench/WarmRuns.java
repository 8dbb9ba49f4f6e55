package io.github.jrlimit.bench;

import java.io.File;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH on the methods of one task, which are named TASK_CONTENDER. */
final class WarmRuns {
  private static final String CLASS_PATH = "java.class.path";

  private final Optional<Path> earlierRelease;
  private final Results results;

  WarmRuns(Optional<Path> earlierRelease, Results results) {
    this.earlierRelease = earlierRelease;
    this.results = results;
  }

  void run(String task) throws RunnerException {
    boolean hasOwnContender = false;
    for (RunResult run : jmh("\\." + task + "_")) {
      String method = run.getParams().getBenchmark();
      record(task, method.substring(method.lastIndexOf('_') + 1), run);
      hasOwnContender |= method.endsWith("_jrlimit");
    }
    if (earlierRelease.isPresent() && hasOwnContender) {
      // JMH gives each fork the class path of this property.
      String classPath = System.getProperty(CLASS_PATH);
      System.setProperty(CLASS_PATH, earlierRelease.get() + File.pathSeparator + classPath);
      for (RunResult run : jmh("\\." + task + "_jrlimit")) {
        record(task, Results.EARLIER, run);
      }
      System.setProperty(CLASS_PATH, classPath);
    }
  }

  private void record(String task, String contender, RunResult run) {
    StringBuilder name = new StringBuilder(task);
    for (String parameter : run.getParams().getParamsKeys()) {
      name.append(", ").append(parameter).append(": ").append(run.getParams().getParam(parameter));
    }
    double fastest = run.getPrimaryResult().getStatistics().getMin(); // Noise only ever adds.
    double allocated = run.getSecondaryResults().get("gc.alloc.rate.norm").getScore();
    results.add(name.toString(), contender, fastest, allocated);
  }

  private static Collection<RunResult> jmh(String methods) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(methods)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            // Touched in advance, or a short run would time the page faults of a growing heap.
            .jvmArgs(NewJvms.NATIVE_ACCESS, "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
            .jvmArgsAppend("-Dsun.misc.unsafe.memory.access=allow") // Or each fork warns of JMH.
            .warmupIterations(3)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(15)
            .measurementTime(TimeValue.milliseconds(100))
            .addProfiler(GCProfiler.class)
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .build();
    return new Runner(options).run();
  }
}
