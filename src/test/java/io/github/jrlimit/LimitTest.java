package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class LimitTest {
  @Test
  void negativeValuesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Limit.of(-1))
        .withMessageContainingAll("-1", "OptionalLong.empty()");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Limit.of(0, -2))
        .withMessageContaining("-2 is negative");
    assertThatIllegalArgumentException().isThrownBy(() -> Limit.UNLIMITED.withSoft(Long.MIN_VALUE));
  }

  @Test
  void softAboveHardIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Limit.of(200, 100))
        .withMessageContainingAll("200", "at most 100");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Limit.of(Long.MAX_VALUE).withSoft(OptionalLong.empty()))
        .withMessageContaining("unlimited");
    assertThatIllegalArgumentException().isThrownBy(() -> Limit.UNLIMITED.withHard(5));
  }

  @Test
  void copiesChangeOneValue() {
    assertThat(Limit.of(4096).withSoft(1024)).hasToString("1024:4096");
    assertThat(Limit.of(1, 2).withHard(1)).isEqualTo(Limit.of(1));
    assertThat(Limit.of(0).withHard(OptionalLong.empty())).hasToString("0:unlimited");
  }
}
