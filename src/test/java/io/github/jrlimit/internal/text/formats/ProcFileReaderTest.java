package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertReads;
import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.sample;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.ResourceLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcFileReaderTest {
  private static final String ALL =
      "{AS=unlimited:unlimited, CORE=5:unlimited, CPU=1:unlimited, DATA=3:unlimited,"
          + " FSIZE=2:unlimited, MEMLOCK=9:90, NOFILE=8:80, NPROC=7:70, RSS=6:unlimited,"
          + " STACK=4:unlimited, LOCKS=11:unlimited, MSGQUEUE=13:130, NICE=14:40, RTPRIO=15:99,"
          + " RTTIME=16:unlimited, SIGPENDING=12:120}";

  @Test
  void readsEveryRowAlsoAsPasted() throws IOException {
    String file = sample("proc-limits.txt");
    assertReads(file, ALL);
    assertReads("app@db:~$ cat /proc/4711/limits\n" + file + "app@db:~$ ", ALL);
    assertReads("It fails - see below:\n```\n# cat /proc/1/limits\n" + file + "```\nWhy?", ALL);
    assertReads(file.replaceAll("(?m)^", "> "), ALL);
    assertReads(file.replaceAll(" +", " "), ALL);
    assertReads(file.replaceAll("\\d+", "\"$0\""), ALL);
  }

  @Test
  void readsTheRowsThatGrepLeft() {
    assertReads(
        "$ grep 'Max open files' /proc/1/limits\nMax open files  8  80  files", "{NOFILE=8:80}");
  }

  @Test
  void aValueBeyondALongReadsAsGetGivesIt() {
    assertReads(
        "Max file size 9223372036854775808 18446744073709551614 bytes",
        "{FSIZE=9223372036854775807:9223372036854775807}");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theKernelsOwnFileAgreesWithGetAll() throws IOException {
    assertThat(LimitFormat.parseAll(Files.readString(Path.of("/proc/self/limits"))))
        .hasSize(16)
        .isEqualTo(ResourceLimits.current().getAll());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Max open file 8 80 files          | /proc/PID/limits
          ax open files 8 80 files          | /proc/PID/limits
          Max open files 8                  | /proc/PID/limits
          Max open files 8 80               | /proc/PID/limits
          Max open files 1 024 4 096 files  | /proc/PID/limits
          Max stack size 8 80 kbytes        | /proc/PID/limits
          nofile=64                         | /proc/PID/limits
          LimitNOFILE: 64                   | /proc/PID/limits
          --ulimit nofile=64                | /proc/PID/limits
          Max open files 1,024 4,096 files  | thousands
          Max open files 80 8 files         | above hard
          Max processes 8 80 processes      | twice
          """)
  void aRowIsNeverSkipped(String row, String cause) {
    assertRefused("Max processes 7 70 processes\n" + row, 2, cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "**Max open files 8 80 files**",
        "`Max open files 8 80 files`",
        "**Max open files** 8 **80** files.",
        "_Max nice priority 0 0_",
        "| Max open files | 8 | unlimited | files |",
        "<tr><td>Max open files</td><td>8</td><td>80</td></tr>",
        "/proc/1/limits:Max open files 8 80 files (too low)",
        "root@db:~# Max open files 8 80 files",
        "# Max open files 8 80 files",
        "It says max open files is 8 of 80.",
        "- nofile=64",
        "`LimitNICE=+5`",
        "1. Ulimit=nofile=64",
        "ulimits: {nofile: 64}"
      })
  void aLimitIsNotSkippedForWhatIsAroundIt(String line) {
    assertRefused("Max processes 7 70 processes\n" + line, 2, "with nothing around it");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Is **Max open files** too low?",
        "The `Max open files` row should say 65536.",
        "$ grep 'Max open files' /proc/1/limits /proc/2/limits 2>&1",
        "$ docker run --ulimit nofile=64 db cat /proc/1/limits",
        "I set LimitNPROC=64, but see:",
        "- OS: 22.04",
        "; cpu=1",
        "[Timer]"
      })
  void proseAndCommandsAreSkipped(String line) {
    assertReads(line + "\nMax processes 7 70 processes", "{NPROC=7:70}");
  }
}
