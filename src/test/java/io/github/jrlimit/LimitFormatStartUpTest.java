package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A server reads its needs as it starts, when each class that the JVM loads costs time. */
class LimitFormatStartUpTest {
  private static final String OURS = "io.github.jrlimit.";

  /** Each of these takes a new JVM milliseconds on first use. */
  private static final String SLOW_TO_LOAD =
      "java\\.(util\\.(regex\\.|stream\\.|Formatter)|math\\.|lang\\.invoke\\.).*|.*\\$\\$Lambda.*";

  /** The main class of the new JVM. */
  static final class Server {
    private Server() {}

    public static void main(String[] arguments) {
      if (LimitFormat.parseAll(arguments[0]).size() != 2) {
        System.exit(1);
      }
    }
  }

  @Test
  void plainEntriesLoadOnlyTheirOwnReader() throws IOException {
    List<String> loaded = classesLoadedFor("nofile=65536, nproc=4096");
    assertThat(loaded).noneMatch(name -> name.matches(SLOW_TO_LOAD));
    assertThat(loaded)
        .filteredOn(name -> name.startsWith(OURS))
        .map(name -> name.substring(name.lastIndexOf('.') + 1))
        .containsExactlyInAnyOrder(
            "LimitFormat",
            "Line",
            "UserText",
            "FormatDetector",
            "Format",
            "EntrySplitter",
            "Entry",
            "NiceRules",
            "EntriesReader",
            "LimitCollector",
            "Spellings",
            "Resource",
            "Resource$Unit",
            "LimitText",
            "AmountParser",
            "Term",
            "Limit",
            "Bounds");
  }

  @Test
  void wholeSizesAndUnlimitedLoadNothingSlow() throws IOException {
    assertThat(classesLoadedFor("--ulimit memlock=64M:unlimited --ulimit cpu=90"))
        .contains(OURS + "internal.text.Scale")
        .noneMatch(name -> name.matches(SLOW_TO_LOAD));
  }

  /** The classes that a new JVM loads from the call on. */
  private static List<String> classesLoadedFor(String text) throws IOException {
    String classPath = System.getProperty("java.class.path");
    String log = "-Xlog:class+load::none";
    Outcome outcome =
        Outcome.of(Programs.jdk("java"), log, "-cp", classPath, Server.class.getName(), text);
    assertThat(outcome.status()).as(outcome.errors()).isZero();
    return outcome
        .output()
        .lines()
        .map(line -> line.split(" ", 2)[0])
        .dropWhile(name -> !name.equals(LimitFormat.class.getName()))
        .toList();
  }
}
