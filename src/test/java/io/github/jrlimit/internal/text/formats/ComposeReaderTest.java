package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static io.github.jrlimit.internal.text.formats.Texts.sample;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jrlimit.LimitFormat;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComposeReaderTest {
  @Test
  void theFormsMayBeMixed() throws IOException {
    assertReads(
        sample("ulimits.yaml"), "{MEMLOCK=unlimited:unlimited, NOFILE=1024:4096, NPROC=512:512}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ulimits:\n  nproc: 512\n  nofile:\n    soft: 1024\n    hard: \"4096\"",
        "ulimits: # all\n  nofile:\n    hard: 4096\n# a note\n    soft: '1024'\n  nproc: '512'",
        "ulimits:\n  nproc: 512\n  nofile: { soft: 1024, hard: \"4096\" }",
        "ulimits: {nproc: 512, nofile: {soft: 1024, hard: \"4096\"}}",
        "ulimits: {\n\"nproc\": 512,\nnofile: {\n\"soft\": 1024,\nhard: 4096,\n}\n}",
        "```yaml\nulimits:\n\tnproc: 512\n\tnofile:\n\t\tsoft: 1024\n\t\thard: 4096\n```",
        "---\nulimits: &shared\n  nproc: 512\n  nofile: \"1024:4096\""
      })
  void everyFormGivesTheSameMap(String text) {
    assertReads(text, "{NOFILE=1024:4096, NPROC=512:512}");
  }

  @Test
  void anEmptyBlockHasNoLimits() {
    assertReads("ulimits: {}", "{}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ulimits:\\n  nofile:\\n    soft: 1                       | 3 | both soft and hard
          ulimits:\\n  nofile:\\n    hard: 1\\n  core: 0            | 4 | both soft and hard
          ulimits:\\n  nofile:\\n  core: 0                         | 3 | both soft and hard
          ulimits:\\n  nofile: {soft: 2, hard: 1}                 | 2 | above hard
          ulimits:\\n  nofile: {soft: 1, soft: 2, hard: 3}        | 2 | both soft and hard
          ulimits:\\n  nofile: 1\\n    hard: 2                     | 3 | "hard"
          ulimits:\\n  soft: 1                                    | 2 | "soft"
          ulimits:\\n  nofile:\\n    sotf: 1\\n    hard: 2          | 3 | both soft and hard
          ulimits:\\n  nofiles: 1                                 | 2 | did you mean nofile
          ulimits:\\n  nofile: 1\\n  nofile: 2                     | 3 | twice
          ulimits:\\n  nofile: 1,024                              | 2 | thousands
          ulimits:\\n  nofile: ${FILES:-64}                       | 2 | variable
          ulimits: *shared                                       | 1 | alias
          ulimits:\\n  <<: *shared                                | 2 | alias
          ulimits: 64                                            | 1 | name: value
          ulimits:\\n  nofile                                     | 2 | name: value
          ulimits: {nofile: {soft: 1, hard: 40                   | 1 | brace
          ulimits:\\n  core: 0\\ncpu: 2                            | 3 | Compose
          ulimits:\\n  core: 0\\nulimits:\\n  cpu: 2                | 3 | Compose
          ulimits:\\n  core: 0\\n  ulimits:\\n    cpu: 2            | 3 | "ulimits"
          nofile:\\n  soft: 1\\n  hard: 2                          | 1 | one ulimits: block
          services:\\n  db:\\n    ulimits:\\n      core: 0          | 1 | Compose file has limits per service; write
          name: shop\\nservices:\\n  db:\\n    image: db            | 1 | Compose
          """)
  void refusesWithLineAndCause(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aTabAmongSpacesIsNamedAsTheCause(int line) {
    String[] lines = {"    ulimits:", "      nofile:", "        soft: 1", "        hard: 2"};
    lines[line - 1] = (line == 1 ? "\t".repeat(6) : "\t") + lines[line - 1].strip();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parseAll(String.join("\n", lines)))
        .withMessageStartingWith("line " + line + ": ")
        .withMessageContaining("tab")
        .withMessageNotContaining("per service");
  }

  @Test
  void aTabIsNamedWhereOtherLinesHaveTabsToo() {
    assertRefused("  \tulimits:\n  \t  core: 0\n\tnofile: 64", 3, "tab");
  }

  @Test
  void aLineInThreeBackticksIsNoFence() {
    assertRefused("ulimits:\n  core: 0\n  ```nofile: 64```", 3, "```nofile");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ulimits:\\n  - nofile:8032:16064                | 2
          ulimits:\\n- nofile:8032:16064                  | 2
          ulimits:\\n  - "nofile:8032:16064"              | 2
          ulimits:\\n  - nofile=8032:16064                | 2
          ulimits:\\n  - nofile                           | 2
          ulimits:\\n  -\\n    nofile: 64                  | 2
          ulimits:\\n  - name: nofile\\n    soft: 1        | 2
          ulimits:\\n  core: 0\\n  nofile:\\n    - soft: 1  | 4
          ulimits: ["nofile:8032:16064", "core:0"]       | 1
          ulimits:\\n  [nofile:8032:16064]                | 2
          """)
  void aYamlListIsRefusedWithWhatToWrite(String text, int line) {
    assertRefused(lines(text), line, "a YAML list, which is not read; write nofile: {soft: ");
  }
}
