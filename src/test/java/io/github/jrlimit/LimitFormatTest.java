package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jrlimit.support.Forked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One limit as text. */
class LimitFormatTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NOFILE | 1024                | 1024:1024
          NOFILE | 1024:4096           | 1024:4096
          NOFILE | ' 1024 : 4096 '     | 1024:4096
          NOFILE | "1024:4096"         | 1024:4096
          NOFILE | 65_536              | 65536:65536
          NOFILE | +5                  | 5:5
          NOFILE | 0                   | 0:0
          NOFILE | unlimited           | unlimited:unlimited
          NOFILE | INFINITY            | unlimited:unlimited
          NOFILE | Inf:-1              | unlimited:unlimited
          STACK  | 8192:-1             | 8192:unlimited
          STACK  | 4096                | 4096:4096
          STACK  | 4096B               | 4096:4096
          STACK  | 8M:8m               | 8388608:8388608
          STACK  | 8MiB:8 MiB          | 8388608:8388608
          STACK  | 8Mi:8\u00a0mib      | 8388608:8388608
          STACK  | 0.5k:1.5G           | 512:1610612736
          AS     | 1T:7E               | 1099511627776:8070450532247928832
          AS     | 9223372036854775807 | 9223372036854775807:9223372036854775807
          CPU    | 90:90s              | 90:90
          CPU    | 5m:5min             | 300:300
          CPU    | 1h30min:1h 30m      | 5400:5400
          CPU    | 100ms:1.5           | 1:2
          CPU    | 1us:1d              | 1:86400
          RTTIME | 200:1s              | 200:1000000
          RTTIME | 5ms:1w              | 5000:604800000000
          NICE   | 30:unlimited        | 30:unlimited
          """)
  void parseReadsEachSpelling(Resource resource, String text, String limit) {
    assertThat(LimitFormat.parse(resource, text)).hasToString(limit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          STACK  | -1:8192             | above hard limit  | at most 8192
          STACK  | 8MB                 | ambiguous         | write 8M for
          STACK  | 8kb                 | ambiguous         | write 8K for
          STACK  | 8b                  | 512-byte blocks   | write 8 for
          STACK  | 1.1K                | whole number      | write 1127
          STACK  | 1.5                 | fraction          | write 1
          STACK  | 1G512M              | not a size        | 8M
          STACK  | 1,5G                | comma             | 1.5G
          STACK  | 8s                  | not a unit        | 8M
          STACK  | 8E                  | too large         | unlimited
          STACK  | 16777216T           | too large         | unlimited
          STACK  | 0xff                | hexadecimal       | decimal
          CPU    | 1M                  | months            | write 1min
          CPU    | 1h30                | 30 has no unit    | 1h30min
          CPU    | 1 30s               | 1 has no unit     | 1h30min
          CPU    | 1.024               | thousands         | write 1024
          NOFILE | 1k                  | no suffix         | write 1000 or 1024
          NOFILE | 010                 | octal             | write 10
          CPU    | 1h05m               | octal             | write 5m in place of 05m
          CPU    | 1h30M               | months            | write 30min in place of 30M
          NOFILE | 0x10                | hexadecimal       | decimal
          NOFILE | 1,024               | thousands         | write 1024
          NOFILE | 65 536              | thousands         | write 65536
          NOFILE | 1__0                | not a count       | whole number
          NOFILE | \u0661\u0662        | not a count       | whole number
          NOFILE | 5:                  | hard limit is missing | soft:hard
          NOFILE | :5                  | soft limit is missing | soft:hard
          NOFILE | 1:2:3               | more than one colon | soft:hard
          NOFILE | ''                  | no value          | unlimited
          NOFILE | 1x                  | "x" is not a unit | whole number
          NOFILE | -2                  | negative          | unlimited
          NOFILE | 9223372036854775808 | too large         | 9223372036854775807
          NICE   | -1                  | 20 minus nice     | write 21 to allow nice -1
          NICE   | +5                  | 20 minus nice     | write 15 to allow nice 5
          NICE   | +500                | not a priority    | whole number
          """)
  void refusesWithCauseAndCure(Resource resource, String text, String cause, String cure) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parse(resource, text))
        .withMessageContainingAll(resource.name(), '"' + text + '"', cause, cure);
  }

  @Test
  void aMessageIsShortAndShowsWhatIsInvisible() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parse(Resource.NOFILE, "1\u200b\u001b"))
        .withMessageContaining("\"1\\u200b\\u001b\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LimitFormat.parse(Resource.NOFILE, "9".repeat(60_000)))
        .withMessageContainingAll("\"" + "9".repeat(60) + "...\"", "too long");
  }

  @ParameterizedTest
  @CsvSource({
    "NOFILE, 1024:1024, 1024",
    "NOFILE, 1024:65536, 1024:65536",
    "CORE, 0:-1, 0:unlimited",
    "CORE, -1, unlimited",
    "STACK, 8388608:-1, 8M:unlimited",
    "AS, 1610612736, 1.5G",
    "AS, 1536:1000001, 1536:1000001",
    "CPU, 60:90, 60:90",
    "CPU, 300:5400, 5m:90m",
    "RTTIME, 200000:1000000, 0.2s:1s"
  })
  void writesTheShortestExactForm(Resource resource, String limit, String text) {
    assertThat(LimitFormat.format(resource, LimitFormat.parse(resource, limit))).isEqualTo(text);
  }

  @Test
  @Forked(options = {"-Duser.language=tr", "-Duser.country=TR"})
  void turkishCaseChangesNothing() {
    assertThat(LimitFormat.parseAll("LIMITNICE=INFINITY, fsize=1.5MIB"))
        .hasToString("{FSIZE=1572864:1572864, NICE=unlimited:unlimited}");
  }

  @Test
  @Forked(options = {"-Duser.language=ar", "-Duser.country=EG"})
  void arabicDigitsChangeNothing() {
    assertThat(LimitFormat.format(Resource.AS, Limit.of(3L << 29))).isEqualTo("1.5G");
    ResourceLimits limits = ResourceLimits.current();
    limits.setSoft(Resource.FSIZE, 1234);
    assertThat(limits.report() + limits.check(Resource.FSIZE, 5000).orElseThrow())
        .matches("\\p{ASCII}*");
  }
}
