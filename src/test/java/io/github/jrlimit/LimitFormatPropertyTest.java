package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.jrlimit.internal.base.Bounds;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Properties over seeded random input. */
class LimitFormatPropertyTest {
  private static final int TRIALS = 20_000;
  private static final long[] FACTORS = {1, 60, 512, 1000, 3600, 1 << 20, 1_000_000, 1L << 40};
  private static final List<String> PIECES =
      List.of(
          ("0|1|9|007|1024|9223372036854775807|.|,|_|:|=|-|+|--| |\t|\n|\r|#|;|\"|'|\\|%s|$1|\0"
                  + "|\uFEFF|\uD83D|é|١|k|M|MB|iB|b|s|min|h|e|0x|inf|-1|nofile|nofile=|cpu=|nice="
                  + "|stack=|--ulimit|[Service]|soft|Limit|{|}|[|(|<|>|*|&|\\\n|a:|1 |Max |hard: |A=\n")
              .split("\\|", -1));

  /** For each reader, a text that it accepts. */
  private static final List<String> FILES =
      List.of(
          "[Unit]\nAfter=a \\\n b\n[Service]\nNice=1\nLimitNICE=-5:30\nLimitCPU=1h\n",
          "[Container]\nPodmanArgs=--rm\nUlimit=nofile=1:2,core=0\n[Service]\nLimitCPU=1h\n",
          "UID=[not set]\nLimitCPU=infinity\nLimitCPUSoft=5\nNice=0\nId=a.service\n",
          "ulimits:\n  core: 0\n  cpu: {soft: 1, hard: 2}\n  nofile:\n    soft: 1\n    hard: 2\n",
          "$ cat limits\nMax cpu time 1 unlimited seconds\nMax nice priority 0 0\n");

  private final Random random = new Random(20_261_221);

  @Test
  void whatIsWrittenReadsBackAndIsNoLongerThanDigits() {
    for (int i = 0; i < TRIALS; i++) {
      Resource resource = resource();
      OptionalLong a = bound();
      OptionalLong b = random.nextBoolean() ? a : bound();
      Limit limit = new Limit(Bounds.min(a, b), Bounds.max(a, b));
      String text = LimitFormat.format(resource, limit);
      assertThat(text).hasSizeLessThanOrEqualTo(limit.toString().length());
      assertThat(LimitFormat.parse(resource, text)).as(text).isEqualTo(limit);
      assertThat(LimitFormat.parse(resource, limit.toString())).isEqualTo(limit);
      assertThat(LimitFormat.parseAll(resource + "=" + text)).containsEntry(resource, limit);
    }
  }

  @Test
  void anyTextGivesAResultOrACure() {
    int results = 0;
    for (int i = 0; i < TRIALS; i++) {
      String text = text(1 + random.nextInt(6));
      results += succeeds(text, () -> LimitFormat.parse(resource(), text));
      results += succeeds(text, () -> LimitFormat.parseAll(text));
      results += succeeds(text, () -> Resource.parse(text));
    }
    assertThat(results).as("both outcomes occur").isBetween(TRIALS / 50, 2 * TRIALS);
  }

  @Test
  void anyDamagedFileGivesAResultOrACure() {
    int trials = TRIALS / 5;
    for (String file : FILES) {
      int results = 0;
      for (int i = 0; i < trials; i++) {
        StringBuilder text = new StringBuilder(file);
        for (int edits = random.nextInt(3); edits >= 0; edits--) {
          int at = random.nextInt(text.length());
          text.replace(at, at + random.nextInt(4), text(random.nextInt(3)));
        }
        results += succeeds(text.toString(), () -> LimitFormat.parseAll(text.toString()));
      }
      assertThat(results).as("both outcomes occur").isBetween(trials / 50, trials * 9 / 10);
    }
  }

  @Test
  void longRunsInAFileOverflowNoStack() {
    for (String piece : PIECES) {
      for (String file : FILES) {
        String run = piece.repeat(65_000 / piece.length());
        succeeds(piece, () -> LimitFormat.parseAll(file + run));
        succeeds(piece, () -> LimitFormat.parseAll(file.strip() + run));
      }
    }
  }

  @Test
  void noFileMayPassTheLargestSize() {
    for (String file : FILES) {
      String largest = file + "\n".repeat(65_536 - file.length());
      assertThat(LimitFormat.parseAll(largest)).isEqualTo(LimitFormat.parseAll(file));
      assertThat(catchThrowable(() -> LimitFormat.parseAll(largest + "\n")))
          .hasMessageContaining("64 KiB");
    }
  }

  @Test
  void longRunsOverflowNoStack() {
    for (String piece : PIECES) {
      for (String start : List.of("", "cpu=", "cpu=1", "\"a=")) {
        String text = start + piece.repeat(65_000 / piece.length());
        succeeds(piece, () -> LimitFormat.parseAll(text));
        succeeds(piece, () -> LimitFormat.parse(Resource.CPU, text));
      }
    }
  }

  private static int succeeds(String text, Runnable parse) {
    Throwable thrown = catchThrowable(parse::run);
    if (thrown == null) {
      return 1;
    }
    assertThat(thrown)
        .as(text)
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessageFindingMatch("write |did you mean|keep one|save it");
    return 0;
  }

  private Resource resource() {
    return List.of(Resource.values()).get(random.nextInt(Resource.values().length));
  }

  private OptionalLong bound() {
    long value = random.nextLong(Long.MAX_VALUE) >> random.nextInt(64);
    long factor = FACTORS[random.nextInt(FACTORS.length)];
    return random.nextInt(10) == 0 ? OptionalLong.empty() : OptionalLong.of(value - value % factor);
  }

  private String text(int pieces) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < pieces; i++) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return text.toString();
  }
}
