package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static io.github.jrlimit.internal.text.formats.Texts.sample;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A line such as LimitNOFILE=64 fits several formats, and the rest of the text decides. */
class FormatDetectorTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nofile=64                                    | ENTRIES
          LimitNOFILE=64\\ncore=0                      | ENTRIES
          [Service]\\nLimitSTACK=8M\\nLimitSTACK=8192K | ENTRIES
          Nice=5\\nNice=6                              | ENTRIES
          LimitNOFILE=64\\nLimitNOFILE=128             | SYSTEMD_UNIT
          LimitNOFILE=                                 | SYSTEMD_UNIT
          LimitNICE=-5                                 | SYSTEMD_UNIT
          LimitNOFILE=64\\nNice=${NICE}                | SYSTEMD_UNIT
          LimitNOFILE=64\\nUser=a                      | SYSTEMD_UNIT
          Ulimit=nofile=64                             | SYSTEMD_UNIT
          [Slice]                                      | SYSTEMD_UNIT
          LimitNOFILE=64\\nLimitNOFILESoft=8           | SYSTEMCTL_SHOW
          ulimits:                                     | COMPOSE
          [Slice]\\nMax nice priority 0 0              | PROC_FILE
          """)
  void detectsTheFormat(String text, Format format) {
    assertThat(FormatDetector.detect(Line.split(lines(text)))).isEqualTo(format);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LimitNOFILE=65536\\nnproc=4k            | 2 | a count takes no suffix
          nproc=4k\\nLimitNOFILE=65536            | 1 | a count takes no suffix
          LimitNOFILE=64\\nstack=8MB              | 2 | ambiguous
          LimitNOFILE=64\\nnproc=9:1              | 2 | above hard
          LimitNOFILE=64\\nnproc=                 | 2 | no value
          LimitNOFILE=64\\nnice=-5                | 2 | 20 minus nice
          LimitNOFILE=64\\nnofile=128             | 2 | given twice
          LimitNOFILE=64\\ncore=0\\nSTAKC=8M      | 3 | did you mean stack
          LimitNOFILE=64\\ncore=0, stak=8 MiB     | 2 | did you mean stack
          LimitNOFILE=64\\nfoo=1, core=0          | 2 | unknown resource "foo"
          LimitNOFILE=64, core=1x                 | 1 | CORE limit
          LimitNOFILE=64\\nLimitNPROC=4k          | 2 | a count takes no suffix
          LimitNOFILE=64\\nUser=a\\nLimitNPROC=4k | 3 | a count takes no suffix
          LimitNOFILE=64\\nUser=a\\nnproc=4       | 3 | write Limit...=
          open files=64                           | 1 | did you mean openfiles
          """)
  void aRefusalNamesTheRealFault(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }

  @Test
  void theSampleOfEntriesIsRead() throws IOException {
    assertReads(
        sample("limits.properties"),
        "{CORE=0:0, CPU=5400:5400, MEMLOCK=unlimited:unlimited, NOFILE=1024:4096, NPROC=512:512,"
            + " STACK=8388608:8388608}");
  }
}
