package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static io.github.jrlimit.internal.text.formats.Texts.sample;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuadletLimitsTest {
  @Test
  void aContainerHasItsOwnLimitsAndTheRestOfTheServices() throws IOException {
    assertReads(
        sample("ledger.container"), "{CORE=0:0, MEMLOCK=unlimited:unlimited, NOFILE=4096:8192}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Container]\\nUlimit=nofile=4096:4096                                  | {NOFILE=4096:4096}
          Ulimit=nofile=64\\nPidsLimit=400                                       | {NOFILE=64:64}
          [Container]\\nUlimit = "RLIMIT_NOFILE=64"                              | {NOFILE=64:64}
          [Container]\\nUlimit=nofile=64,core=0                                  | {CORE=0:0, NOFILE=64:64}
          [Container]\\nUlimit=nofile=64\\nUlimit=nofile=32                      | {NOFILE=32:32}
          [Container]\\nUlimit=nofile=64\\nUlimit=\\nUlimit=core=0               | {CORE=0:0}
          [Container]\\nUlimit=nofile=64\\n[Service]\\nLimitNOFILE=128           | {NOFILE=64:64}
          [Service]\\nLimitNOFILE=128\\n[Container]\\nUlimit=nofile=64           | {NOFILE=64:64}
          [Service]\\nLimitNOFILE=128\\n[Container]\\nUlimit=nofile=64\\nUlimit= | {NOFILE=128:128}
          [Container]\\nPodmanArgs=--ulimit=host\\n[Service]\\nLimitNOFILE=128   | {NOFILE=128:128}
          """)
  void readsAsQuadletDoes(String text, String limits) {
    assertReads(lines(text), limits);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Container]\\nPodmanArgs=--ulimit=nofile=4096:4096\\n[Service] | 2 | write Ulimit=
          [Container]\\nPodmanArgs=--rm "--ulimit" nofile=64             | 2 | write Ulimit=
          [Container]\\nPodmanArgs=--rm \\\\n  --ulimit ${FILES}         | 3 | write Ulimit=
          [Container]\\nPodmanArgs=--label a=#1 --ulimit nofile=64       | 2 | write Ulimit=
          [Container]\\nPodmanArgs=--ulimit host --ulimit nofile=64      | 2 | write Ulimit=
          [Container]\\nUlimit=host                                      | 2 | states no limit
          [Container]\\nUlimit=nofiles=64                                | 2 | did you mean nofile
          [Container]\\nUlimit=nofile=1,024                              | 2 | thousands
          [Container]\\nULimit=nofile=64                                 | 2 | Ulimit= under [Container]
          [Container]\\nLimitNOFILE=64                                   | 2 | under [Service]
          [Service]\\nUlimit=nofile=64                                   | 2 | Ulimit= under [Container]
          [Container]\\nImage=db \\ \\nUlimit=nofile=64                  | 3 | space after
          Ulimit=nofile=64\\n[Service]                                   | 2 | in no section
          [Socket]\\nLimitCORE=0\\n[Container]\\nUlimit=nofile=64        | 4 | one unit
          """)
  void refusesWithLineAndCause(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }
}
