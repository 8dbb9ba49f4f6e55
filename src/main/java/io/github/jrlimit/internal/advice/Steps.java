package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.text.Ulimit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects lines under headings. */
public final class Steps {
  private final Map<String, Set<String>> blocks = new LinkedHashMap<>();

  /** Takes the headings that come first, in order. One that gets no line is left out. */
  public Steps(String... headings) {
    for (String heading : headings) {
      blocks.putIfAbsent(heading, new LinkedHashSet<>());
    }
  }

  public void add(String heading, String line) {
    blocks.computeIfAbsent(heading, _ -> new LinkedHashSet<>()).add(line);
  }

  public Steps addShell(String shell, Ulimit ulimit, Collection<Remedy> limits) {
    boolean root = limits.stream().anyMatch(limit -> limit.raisesHard(ulimit));
    String heading = shell + (root ? ", as root" : "") + ", before the program starts";
    limits.forEach(limit -> limit.commands(ulimit).forEach(line -> add(heading, line)));
    return this;
  }

  public List<Step> toList() {
    return blocks.entrySet().stream()
        .filter(block -> !block.getValue().isEmpty())
        .map(block -> new Step(block.getKey(), List.copyOf(block.getValue())))
        .toList();
  }
}
