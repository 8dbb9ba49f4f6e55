package io.github.jrlimit.internal.linux.advice;

import static io.github.jrlimit.Resource.NOFILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.support.Pasted;
import org.junit.jupiter.api.Test;

class SysctlAdviceTest extends OnAnyPlace {
  @Test
  void aSettingIsMadeNowAndInAFileThatIsReadLast() {
    String advice = recorded("nr-open").advice("nofile=530001");
    assertThat(Pasted.under("at once", advice)).containsExactly("sysctl -w fs.nr_open=530048");
    assertThat(Pasted.under("/etc/sysctl.d/zz-limits.conf", advice))
        .containsExactly("fs.nr_open=530048");
  }

  @Test
  void aFileThatSortsLaterStillIsAddedTo() {
    kernel.file("self/root/etc/sysctl.d/zzz it's.conf", "");
    assertThat(advice(NOFILE, 2_000_000))
        .contains("at the end of '/etc/sysctl.d/zzz it'\\''s.conf'");
  }

  @Test
  void aContainerIsSentToTheHostWhoseFilesItCannotSee() {
    kernel.file("self/root/.dockerenv", "");
    kernel.file("self/root/etc/sysctl.d/zzz.conf", "");
    String advice = advice(NOFILE, 2_000_000);
    assertThat(Pasted.under("on the host", advice)).containsExactly("sysctl -w fs.nr_open=2000000");
    assertThat(advice).contains("/etc/sysctl.d/zz-limits.conf");
  }
}
