package io.github.jrlimit.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Each contender's time in each round. A ratio is taken within a round, so that drift cancels. */
final class Results {
  /** The contender that is an earlier release of jrlimit. */
  static final String EARLIER = "earlier";

  private static final List<String> BASELINES =
      List.of("floor", "plain", "jdk", "scan", "jnr", "jna", EARLIER);

  private final Map<String, Map<String, List<Double>>> nanos = new TreeMap<>();
  private final Map<String, Double> bytes = new TreeMap<>();

  void add(String task, String contender, double time, double allocated) {
    nanos
        .computeIfAbsent(task, key -> new TreeMap<>())
        .computeIfAbsent(contender, key -> new ArrayList<>())
        .add(time);
    bytes.put(task + contender, allocated);
  }

  void print() {
    System.out.println("\nMedians over the rounds; a ratio's quartiles are in brackets.");
    nanos.forEach(
        (task, contenders) -> {
          System.out.println(task);
          contenders.forEach((name, times) -> System.out.println(row(task, name, times)));
        });
  }

  private String row(String task, String name, List<Double> times) {
    StringBuilder row = new StringBuilder(format("  %-8s %,13.0f ns", name, quantile(times, 0.5)));
    if (!bytes.get(task + name).isNaN()) {
      row.append(format(" %,8.0f B", bytes.get(task + name)));
    }
    for (String baseline : BASELINES) {
      List<Double> base = nanos.get(task).get(baseline);
      if (base != null && !baseline.equals(name)) {
        List<Double> ratios =
            IntStream.range(0, times.size()).mapToObj(i -> times.get(i) / base.get(i)).toList();
        row.append(ratio(ratios, baseline));
      }
    }
    return row.toString();
  }

  private static String ratio(List<Double> ratios, String baseline) {
    return format(
        "  %.3g of %s [%.3g, %.3g]",
        quantile(ratios, 0.5), baseline, quantile(ratios, 0.25), quantile(ratios, 0.75));
  }

  private static double quantile(List<Double> values, double fraction) {
    return values.stream().sorted().toList().get((int) Math.round((values.size() - 1) * fraction));
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
