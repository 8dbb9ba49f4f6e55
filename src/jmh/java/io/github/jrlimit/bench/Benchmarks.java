package io.github.jrlimit.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the contenders in turn, round after round. Arguments: the jar, the rounds, the tasks. */
final class Benchmarks {
  private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";
  private static final int NEW_JVMS_PER_ROUND = 5;

  /** A new JVM has only its own contender's jars on the class path. */
  private static final Map<String, String> JARS =
      Map.of("floor", "", "jrlimit", "", "jna", "jna-.*", "jnr", "(jnr-|jffi-|asm-).*");

  private Benchmarks() {}

  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    Results results = new Results();
    int rounds = Integer.parseInt(args[1]);
    for (int round = 1; round <= rounds; round++) {
      System.out.println("Round " + round + " of " + rounds);
      for (String task : List.of("get", "set", "usage", "start")) {
        if (task.matches(args[2])) {
          warm(task, results);
        }
      }
      for (int i = 0; "first".matches(args[2]) && i < NEW_JVMS_PER_ROUND; i++) {
        for (String contender : JARS.keySet()) {
          cold(contender, args[0], results);
        }
      }
    }
    results.print();
  }

  private static void warm(String task, Results results) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include("\\." + task + "_")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            // Touched in advance, or a short run would time the page faults of a growing heap.
            .jvmArgs(NATIVE_ACCESS, "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
            .warmupIterations(3)
            .warmupTime(TimeValue.milliseconds(500))
            .measurementIterations(15)
            .measurementTime(TimeValue.milliseconds(100))
            .addProfiler(GCProfiler.class)
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .build();
    for (RunResult run : new Runner(options).run()) {
      String open = run.getParams().getParam("open");
      results.add(
          open == null ? task : task + " with " + open + " files",
          run.getParams().getBenchmark().replaceFirst(".*_", ""),
          run.getPrimaryResult().getStatistics().getMin(), // Noise only ever adds.
          run.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
    }
  }

  private static void cold(String contender, String jar, Results results)
      throws IOException, InterruptedException {
    List<String> path = new ArrayList<>(contender.equals("jrlimit") ? List.of(jar) : List.of());
    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> new File(entry).getName().matches("test-classes|" + JARS.get(contender)))
        .forEach(entry -> path.add(entry.endsWith(".jar") ? path.size() : 0, entry));
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            NATIVE_ACCESS,
            "--class-path=" + String.join(File.pathSeparator, path),
            FirstAnswer.class.getName(),
            contender);
    long start = System.nanoTime();
    Process jvm = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String nanos = jvm.inputReader().readLine();
    double whole = (double) (System.nanoTime() - start);
    if (jvm.waitFor() != 0) {
      throw new IOException("it failed: " + builder.command());
    }
    results.add("first answer, from main", contender, Double.parseDouble(nanos), Double.NaN);
    results.add("first answer, from launch", contender, whole, Double.NaN);
  }
}
