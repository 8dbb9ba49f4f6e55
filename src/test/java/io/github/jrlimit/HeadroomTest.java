package io.github.jrlimit;

import static io.github.jrlimit.Resource.CPU;
import static io.github.jrlimit.Resource.MEMLOCK;
import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadroomTest {
  @ParameterizedTest
  @CsvSource({
    "0, 8, 8, 0",
    "2, 8, 6, 0.25",
    "8, 8, 0, 1",
    "12, 8, 0, 1.5",
    "0, 0, 0, 1",
    "3, 0, 0, 1"
  })
  void remainingAndFractionUsedFollowFromTheFigures(
      long used, long capacity, long remaining, double fraction) {
    Headroom headroom = new Headroom(NOFILE, used, capacity, "RLIMIT_NOFILE");
    assertThat(headroom.remaining()).isEqualTo(remaining);
    assertThat(headroom.fractionUsed()).isEqualTo(fraction);
  }

  @Test
  void toStringIsOneLineForPeople() {
    assertThat(new Headroom(NPROC, 100, 100, "/sys/fs/cgroup/pids.max"))
        .hasToString("NPROC (threads): 100 of 100 used, set by /sys/fs/cgroup/pids.max");
    assertThat(new Headroom(NPROC, 7, 50, "RLIMIT_NPROC"))
        .hasToString("NPROC (the user's processes or threads): 7 of 50 used, set by RLIMIT_NPROC");
    assertThat(new Headroom(MEMLOCK, 1536, 8 << 20, "RLIMIT_MEMLOCK"))
        .hasToString("MEMLOCK (locked memory): 1.5 KiB of 8 MiB used, set by RLIMIT_MEMLOCK");
    assertThat(new Headroom(CPU, 3, 90, "RLIMIT_CPU"))
        .hasToString("CPU (processor time): 3 s of 90 s used, set by RLIMIT_CPU");
  }

  @Test
  void theConstructorRefusesNullAndNegativeFigures() {
    assertThatNullPointerException().isThrownBy(() -> new Headroom(null, 0, 0, "x"));
    assertThatNullPointerException().isThrownBy(() -> new Headroom(CPU, 0, 0, null));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Headroom(CPU, -1, 0, "x"))
        .withMessageContaining("-1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Headroom(CPU, 0, -2, "x"))
        .withMessageContaining("-2");
  }
}
