package io.github.jrlimit.internal.text.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.support.Fixtures;
import java.io.IOException;
import java.util.List;

/** Asserts what parseAll makes of a text, however it was saved or pasted. */
final class Texts {
  private Texts() {}

  static String sample(String name) throws IOException {
    return Fixtures.read("samples/" + name);
  }

  static void assertReads(String text, String limits) {
    for (String variant : variants(text)) {
      assertThat(LimitFormat.parseAll(variant)).as(variant).hasToString(limits).isUnmodifiable();
    }
  }

  static void assertRefused(String text, int line, String... words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parseAll(text))
        .withMessageStartingWith("line " + line + ": ")
        .withMessageContainingAll(words);
  }

  /** A table's cell holds a text on one line, with a backslash and an n for each line break. */
  static String lines(String cell) {
    return cell.replace("\\n", "\n");
  }

  private static List<String> variants(String text) {
    return List.of(
        text,
        "\uFEFF" + text,
        text.strip(),
        text.indent(6),
        text.replace("\n", "\r\n"),
        text.replace("\n", " \t\n"),
        text.replace("  ", "\t"),
        // To systemd, a blank line ends a continued one.
        "\n" + text.replaceAll("(?m)^([^#;\\n].*[^\\\\])\n", "$1\n\n"));
  }
}
