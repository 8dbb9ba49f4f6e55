package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static io.github.jrlimit.internal.text.formats.Texts.sample;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemctlShowReaderTest {
  private static final String SAMPLE_LIMITS =
      "{CORE=0:unlimited, CPU=unlimited:unlimited, NOFILE=1024:524288, STACK=8388608:unlimited,"
          + " NICE=25:25, RTTIME=100000:200000}";

  @Test
  void theKeysMayComeInAnyOrder() throws IOException {
    List<String> lines = new ArrayList<>(sample("systemctl-show.txt").lines().toList());
    Random random = new Random(20_261_223);
    for (int i = 0; i < 20; i++) {
      assertReads(String.join("\n", lines), SAMPLE_LIMITS);
      Collections.shuffle(lines, random);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LimitNOFILE=524288\\nLimitNOFILESoft=1024                        | {NOFILE=1024:524288}
          DefaultLimitCORE=infinity\\nDefaultLimitCORESoft=0               | {CORE=0:unlimited}
          $ systemctl show a\\nLimitCORESoft=0\\nLimitCORE=5\\n$           | {CORE=0:5}
          Description=a\\\\nLimitCORESoft=0\\nLimitCORE=5                  | {CORE=0:5}
          LimitCORESoft=0\\nLimitCORE=18446744073709551615                 | {CORE=0:unlimited}
          LimitCORESoft=0\\nLimitCORE=9223372036854775808                  | {CORE=0:9223372036854775807}
          LimitCORESoft=0\\nLimitCORE=5\\n\\nLimitCORESoft=0\\nLimitCORE=5 | {CORE=0:5}
          """)
  void pairsEachSoftLimitWithItsHardOne(String text, String limits) {
    assertReads(lines(text), limits);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LimitNOFILESoft=8                              | 1 | write LimitNOFILE= too
          LimitCORE=5\\nLimitCORESoft=0\\nLimitNPROC=64  | 3 | write LimitNPROCSoft= too
          DefaultLimitCORE=5\\nLimitCORESoft=0           | 1 | half a limit
          LimitCORE=5\\nLimitCORESoft=0\\n\\nLimitCORE=6 | 4 | one unit
          LimitCORE=5\\nLimitCORESoft=6                  | 1 | above hard
          LimitNPROC=5\\nLimitNPROCSoft=4k               | 2 | no suffix
          LimitCORE=5\\nLimitCORESoft=0\\nLimitNOFILES=1 | 3 | did you mean nofile
          LimitCORE=5\\nLimitCORESoft=0\\nnofile=1       | 3 | no line of systemctl show
          LimitCORE=5\\nLimitCORESoft=0\\nnofiles: 1     | 3 | no line of systemctl show
          LimitCORE=5\\nLimitCORESoft=0\\n`LimitAS=1`    | 3 | no line of systemctl show
          """)
  void refusesWithLineAndCause(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }
}
