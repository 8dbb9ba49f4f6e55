package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several limits as text. */
class LimitFormatEntriesTest {
  @ParameterizedTest(name = "{index}")
  @ValueSource(
      strings = {
        "nofile=64:128\nstack=8M\ncpu=90",
        "nofile=64:128, stack=8M,cpu=90,",
        "nofile=64:128; stack=8M; cpu=90;",
        "nofile=64:128 stack=8 MiB cpu=1min 30s",
        "nofile = 64 : 128 \t stack = 8M\tcpu =90",
        "--nofile=64:128 --stack=8388608 --cpu=90",
        "--default-ulimit nofile=64:128 --default-ulimit=stack=8M --ulimit cpu=90",
        "--ulimit nofile=64:128 \\\n  --ulimit=stack=8M \\\n  --ulimit \"cpu=90\"",
        "\uFEFF# limits, cpu=1\r\n\r\nnofile=64:128 # files\r\n; a note\r\nstack=8M\rcpu=90\r\n",
        "[Service]\nLimitNOFILE=64:128\nLimitSTACK=8M\nLimitCPU=90s\n",
        "! a note\nnofile=64\\:128\nstack: 8M\ncpu='90'",
        "nofile=64:128\nopenfiles=64:128\nstack=8M\nstack=8192K\ncpu=90"
      })
  void ordinarySpellingsGiveTheSameMap(String text) {
    assertThat(LimitFormat.parseAll(text))
        .hasToString("{CPU=90:90, NOFILE=64:128, STACK=8388608:8388608}")
        .isUnmodifiable();
  }

  @Test
  void noEntriesAreNoLimits() {
    assertThat(LimitFormat.parseAll("")).isEmpty();
    assertThat(LimitFormat.parseAll(" \n# nothing\n,\n")).isEmpty();
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of("\nnofile=1\r\n\nopenfiles=2", "line 4: ", "as 2:2 here and as 1:1 on line 2"),
        Arguments.of("core=0\n* soft stack 8192", "line 2: ", "KiB and minutes"),
        Arguments.of("@dev\t-\tcpu\t5", "line 1: ", "limits.conf"),
        Arguments.of("nofile=1,024", "line 1: ", "thousands"),
        Arguments.of("nofile=1,024,core=0", "line 1: ", "thousands"),
        Arguments.of("nofile=1 024 core=0", "line 1: ", "thousands"),
        Arguments.of("nofile=1core=0", "line 1: ", "write a comma between entries"),
        Arguments.of("nofile=, core=0", "line 1: ", "no value"),
        Arguments.of("nofile 64", "line 1: ", "name=value"),
        Arguments.of("core=0\nnofiles=1", "line 2: ", "did you mean nofile"),
        Arguments.of("[Service]\nnofile=5", "line 2: ", "sets no limit"),
        Arguments.of("c\0o\0r\0e\0", "the text", "UTF-16"),
        Arguments.of("#".repeat(65_537), "the text", "64 KiB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("refusals")
  void refusesWithLineAndCause(String text, String where, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parseAll(text))
        .withMessageStartingWith(where)
        .withMessageContaining(cause);
  }

  @Test
  void textOfTheLargestSizeIsRead() {
    assertThat(LimitFormat.parseAll("core=0, ".repeat(8192))).hasToString("{CORE=0:0}");
  }
}
