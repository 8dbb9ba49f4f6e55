package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;

/** Idle processes of some user in some cgroup, which all end when this is closed. */
public final class Neighbours implements AutoCloseable {
  private static final String SCRIPT =
      "echo; read go; exec 3<&0; i=1;"
          + " while [ $i -lt $0 ]; do cat <&3 >/dev/null & i=$((i + 1)); done; echo; wait";

  private final Process shell;

  private Neighbours(Process shell) {
    this.shell = shell;
  }

  /** It takes root. The count includes the shell that starts the others. */
  public static Neighbours start(int count, long uid, Cgroup cgroup) throws IOException {
    Process shell =
        new ProcessBuilder(
                Tools.require("setpriv"),
                "--reuid=" + uid,
                "sh",
                "-c",
                SCRIPT,
                Integer.toString(count))
            .directory(new File("/"))
            .start();
    assertThat(shell.getInputStream().read()).isEqualTo('\n');
    cgroup.add(shell.toHandle());
    shell.getOutputStream().write('\n');
    shell.getOutputStream().flush();
    assertThat(shell.getInputStream().read()).isEqualTo('\n');
    return new Neighbours(shell);
  }

  @Override
  public void close() throws IOException {
    shell.getOutputStream().close();
    try {
      shell.waitFor();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
