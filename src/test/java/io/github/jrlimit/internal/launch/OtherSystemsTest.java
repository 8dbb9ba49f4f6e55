package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.PIPEBUF;
import static io.github.jrlimit.internal.launch.Starters.FREEBSD;
import static io.github.jrlimit.internal.launch.Starters.MAC;
import static io.github.jrlimit.support.Programs.executable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of xnu's and FreeBSD's exec, as their sources have them, and their shells' scripts. */
class OtherSystemsTest {
  @TempDir private Path folder;

  private Program find(ExecRules rules, String text) throws IOException {
    executable(folder.resolve("script"), text);
    return Program.find(new ProcessBuilder("./script").directory(folder.toFile()), rules.scripts());
  }

  @Test
  void macosEndsTheInterpreterAtAHash() throws IOException {
    assertThat(find(MAC, "#!/bin/sh#note\n").words()).containsExactly("./script");
    assertThatIOException()
        .isThrownBy(() -> find(FREEBSD, "#!/bin/sh#note\n"))
        .withMessageContaining("/bin/sh#note");
  }

  @Test
  void whatTheirKernelsWillNotRunGoesToSh() throws IOException {
    executable(folder.resolve("inner"), "#!/no/such\n");
    for (String text :
        List.of("#!./inner\n", "#! # none\n", "#!/bin/sh", "#!/bin/sh" + " ".repeat(503) + "\n")) {
      assertThat(find(MAC, text).words()).as(text).containsExactly("/bin/sh", "./script");
    }
    assertThat(find(MAC, "#!/bin/sh" + " ".repeat(502) + "\n").words()).hasSize(1);
    assertThat(find(FREEBSD, "#!./inner\n").words()).startsWith("/bin/sh");
    assertThat(find(FREEBSD, "#!/bin/sh").words()).hasSize(1);
  }

  @Test
  void freeBsdsShSetsPipeBuffersInKib() throws IOException {
    Program program = find(FREEBSD, "#!/bin/sh\n");
    Map<Resource, Limit> limits = Map.of(PIPEBUF, Limit.of(2048, 4096));
    Command command = Shell.FREEBSD_SH.command(program, limits, Starters.HOST.spawner());
    assertThat(String.join(" ", command.words())).contains("ulimit -y 4 || exit 1; ulimit -Sy 2 ");
  }
}
