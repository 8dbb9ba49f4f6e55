package io.github.jrlimit.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ByteSizesTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1, 1 B",
    "1023, 1023 B",
    "1024, 1 KiB",
    "1280, 1.3 KiB",
    "102400, 100 KiB",
    "43306189, 41.3 MiB",
    "1610612736, 1.5 GiB",
    "9223372036854775807, 8 EiB"
  })
  void roundsToOneDecimalOfTheLargestUnit(long bytes, String text) {
    assertThat(ByteSizes.rounded(bytes)).isEqualTo(text);
  }
}
