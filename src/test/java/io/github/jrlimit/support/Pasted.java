package io.github.jrlimit.support;

import static io.github.jrlimit.support.Programs.sh;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The lines of a piece of advice that are there to be pasted. */
public final class Pasted {
  private static final String INDENT = "  ";

  private Pasted() {}

  public static List<String> all(String advice) {
    return under("", advice);
  }

  /** Those of each step whose heading holds these words. */
  public static List<String> under(String words, String advice) {
    List<String> lines = new ArrayList<>();
    boolean wanted = false;
    for (String line : advice.lines().toList()) {
      if (!line.startsWith(INDENT)) {
        wanted = line.contains(words);
      } else if (wanted) {
        lines.add(line.substring(INDENT.length()));
      }
    }
    return lines;
  }

  /** The headings that have lines under them. */
  public static List<String> headings(String advice) {
    return advice.lines().filter(line -> !line.startsWith(INDENT) && line.endsWith(":")).toList();
  }

  /** Has a shell run the lines of a step, which must succeed. */
  public static void run(String words, String advice) throws IOException {
    List<String> lines = under(words, advice);
    assertThat(lines).as(advice).isNotEmpty();
    Outcome outcome = Outcome.of(sh("set -e; PATH=$PATH:/sbin\n" + String.join("\n", lines)));
    assertThat(outcome.status()).as("%s: %s", lines, outcome).isZero();
  }
}
