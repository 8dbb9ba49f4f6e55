package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static io.github.jrlimit.internal.text.formats.Texts.sample;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.LimitFormat;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SystemdUnitReaderTest {
  @Test
  void aUnitWithItsDropInGivesItsLimitKeysAlone() throws IOException {
    assertReads(
        sample("ledger.service"), "{MEMLOCK=67108864:unlimited, NOFILE=1024:4096, NICE=25:25}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Service]\\nLimitNOFILE=128\\nLimitNOFILE=64                      | {NOFILE=64:64}
          [Service]\\nLimitNOFILE=64\\nLimitNOFILE=\\nLimitCORE=             | {NOFILE=64:64}
          [Service]\\nLimitNICE=-5                                         | {NICE=25:25}
          [Service]\\nLimitNICE=-1                                         | {NICE=21:21}
          [Service]\\nLimitNICE="+19:-20"                                  | {NICE=1:40}
          [Service]\\nLimitNICE=+5:30                                      | {NICE=15:30}
          [Service]\\nNice=5\\nStartLimitBurst=3                            | {}
          [Image]\\nOS=linux\\n[Service]\\nLimitCORE=0                       | {CORE=0:0}
          [Service]\\nOpenFile=/etc/motd:motd\\nLimitCORE=0                  | {CORE=0:0}
          [Unit]\\nDescription=LimitCORE=0                                 | {}
          [Socket]\\nListenStream=80\\nLimitNOFILE = "64" # files           | {NOFILE=64:64}
          [Service]\\nUser=a\\nlimitnofile=unlimited                        | {NOFILE=unlimited:unlimited}
          [Service]\\nLimitCPU=1h\\\\n; a note\\n30min\\                       | {CPU=5400:5400}
          [Service]\\nEnvironment=A=\\\\\\nLimitCORE=0                        | {CORE=0:0}
          [Service]\\nUser=a\\n# a note \\\\nLimitCORE=0                      | {CORE=0:0}
          [Service]\\nEnvironment=A=1 \\\\n\\nLimitCORE=0                     | {CORE=0:0}
          [Service]\\n#ExecStart=a \\\\n  --port 80\\nLimitCORE=0             | {CORE=0:0}
          [X-Notes]\\nLimitAS=1\\nany text\\n[Service]\\nX-LimitAS=1          | {}
          [Manager]\\nDefaultTasksMax=9\\nDefaultLimitNOFILE=1024:524288    | {NOFILE=1024:524288}
          DefaultLimitNOFILE=1024:524288                                  | {NOFILE=1024:524288}
          Nice=5\\nLimitNOFILE=64                                          | {NOFILE=64:64}
          LimitNOFILE=64\\nNice=-5\\ncore=0                                 | {CORE=0:0, NOFILE=64:64}
          User=a\\nNice=5\\nLimitNOFILE=128\\nLimitNOFILE=64                 | {NOFILE=64:64}
          """)
  void readsAsSystemdDoes(String text, String limits) {
    assertReads(lines(text), limits);
  }

  @Test
  void aContinuationLineIsNoLimit() {
    assertThat(LimitFormat.parseAll("[Service]\nExecStart=/bin/echo \\\n# a note\nLimitCORE=0"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Service]\\nUser=a\\nLimitNOFILES=9                | 3 | did you mean nofile
          [Service]\\nUser=a\\nLimitNOFILES=                 | 3 | did you mean nofile
          [Service]\\nUser=a \\\\nb\\nLimitCPU=\\\\n1M           | 5 | months
          [Service]\\nLimitNICE=+20                         | 2 | write 1 to allow nice 19
          [Service]\\nLimitNICE=-21                         | 2 | write 40 to allow nice -20
          [Service]\\nUser=a\\nLimitNOFILE 64                | 3 | sets no limit
          [Service]\\nUser=a\\n[Install                      | 3 | Key=value
          [Unit]\\nLimitNOFILE=64                           | 2 | under [Service]
          [Unit]\\n[Servce]\\nLimitNOFILE=64                 | 3 | under [Service]
          LimitNOFILE=64\\n[Service]\\nUser=a                | 2 | in no section
          [Manager]\\nLimitNOFILE=64                        | 2 | under [Manager]
          [Service]\\nDefaultLimitNOFILE=64                 | 2 | under [Manager]
          [Socket]\\nLimitAS=1\\n[Service]\\nLimitAS=2        | 4 | one unit
          DefaultLimitAS=1\\nLimitAS=2                      | 2 | one unit
          [Service]\\nUser=a \\ \\nLimitCORE=0                | 3 | space after
          [Unit]\\n[Service] LimitNOFILE=64                 | 2 | [Section]
          """)
  void refusesWithLineAndCause(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LimitFILES",
        "Limit_NOFILE",
        "LimtNOFILE",
        "LimtiNOFILE",
        "LmitAS",
        "DefaultLimitNOFILES",
        "DefaltLimitNOFILE",
        "RLIMIT_NOFILE",
        "Ulimit",
        "NOFILE",
        "nofiles",
        "nice",
        "--core",
        "--ulimit core"
      })
  void aMisspeltLimitIsNeverSkipped(String key) {
    assertRefused("[Service]\nUser=a\n" + key + "=9", 3, '"' + key);
  }

  @Test
  void systemConfGivesItsDefaults() throws IOException {
    assertReads(sample("system.conf"), "{MEMLOCK=8388608:8388608, NOFILE=1024:524288}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Slice", "Scope", "Timer", "Path", "Automount", "Container", "Pod", "Kube"})
  void anySectionMayStartAFragment(String section) {
    String fragment = "[" + section + "]\nSomeKey=5\n";
    assertReads(fragment, "{}");
    assertReads(fragment + "[Service]\nLimitCORE=0", "{CORE=0:0}");
    assertRefused(fragment + "LimitCORE=0", 3, "under [Service]");
    assertRefused(fragment + "core=0", 3, "under [Service]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Service]\\nUser=a\\n**LimitNOFILE=64**          | 3 | nothing around it
          [Service]\\nUser=a\\na.service:LimitNOFILE=64    | 3 | nothing around it
          [Service]\\nUser=a\\n<code>LimitNOFILE</code>=64 | 3 | nothing around it
          [Service]\\nUser=a\\n[LimitNOFILE=64]            | 3 | nothing around it
          [Service]\\nUser=a\\nroot@db:~# LimitNOFILE=64   | 3 | nothing around it
          [Service]\\nUser=a\\n**nofile=64**               | 3 | nothing around it
          [Service]\\nUser=a\\nnofile:64:128               | 3 | nothing around it
          [Service]\\nUser=a\\nMax open files 8 80 files   | 3 | nothing around it
          [Service]\\nLimitNOFILE=64\\nLimitNOFILESoft=8   | 3 | "LimitNOFILESoft"
          """)
  void aStrayLineThatStatesALimitIsNeverSkipped(String text, int line, String cause) {
    assertRefused(lines(text), line, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"**Nice=5**", "**StartLimitBurst=5**", "  -Dapp.cpu=4", "...", "```"})
  void otherStrayLinesAreSkipped(String stray) {
    assertReads("[Service]\n" + stray + "\nLimitCORE=0", "{CORE=0:0}");
  }

  @ParameterizedTest
  @CsvSource({
    "[Service]\\nLimitNOFILESoft=65536,        LimitNOFILE=soft:hard",
    "[Service]\\nLimitCOREHard=0,              LimitCORE=soft:hard",
    "[Manager]\\nDefaultLimitNOFILESoft=65536, DefaultLimitNOFILE=soft:hard"
  })
  void aKeyForHalfALimitIsToldTheKeyForBoth(String text, String cure) {
    assertRefused(lines(text), 2, "write " + cure);
  }
}
