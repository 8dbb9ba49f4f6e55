package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Changes Linux's sysctls, which a test may do only on the machine that .ci/guest boots. */
public final class Sysctls {
  private Sysctls() {}

  /** Closing the result becomes root again, and puts the earlier value back. */
  public static AutoCloseable change(String sysctl, long value) throws IOException {
    long before = Witness.sysctl(sysctl);
    write(sysctl, value);
    return () -> {
      Libc.call("seteuid", 0);
      write(sysctl, before);
    };
  }

  public static void write(String sysctl, long value) throws IOException {
    assertThat(System.getenv("JRLIMIT_DISPOSABLE_MACHINE")).isEqualTo("true");
    Files.writeString(Path.of("/proc/sys", sysctl.replace('.', '/')), Long.toString(value));
  }
}
