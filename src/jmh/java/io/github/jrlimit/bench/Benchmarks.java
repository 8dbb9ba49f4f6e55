package io.github.jrlimit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Runs the contenders in turn, round after round. Its arguments are the jar, the number of rounds,
 * a pattern for the tasks, and perhaps the jar of an earlier release, which joins as a contender.
 */
final class Benchmarks {
  private static final List<String> WARM_TASKS =
      List.of("get", "set", "getAll", "report", "files", "threads", "explain", "start", "parallel");

  private Benchmarks() {}

  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    Path jar = Path.of(args[0]);
    int rounds = Integer.parseInt(args[1]);
    String tasks = args[2];
    Optional<Path> earlier = args.length > 3 ? Optional.of(Path.of(args[3])) : Optional.empty();

    Results results = new Results();
    WarmRuns warm = new WarmRuns(earlier, results);
    List<NewJvms.Contender> cold =
        "first".matches(tasks) ? NewJvms.prepare(jar, earlier) : List.of();
    for (int round = 1; round <= rounds; round++) {
      System.out.println("Round " + round + " of " + rounds);
      for (String task : WARM_TASKS) {
        if (task.matches(tasks)) {
          warm.run(task);
        }
      }
      NewJvms.runRound(cold, results);
    }
    results.print();
  }
}
