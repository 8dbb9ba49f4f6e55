package io.github.jrlimit.internal.limits;

import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.Liveness;
import java.io.IOException;

/**
 * A process other than the calling one. The kernel's calls take only a pid, which may have passed
 * to a new process. The handle knows when its process started, so it is not fooled by that.
 */
public final class OtherProcess {
  private final ProcessHandle handle;
  private final LimitCalls calls;
  private final Liveness liveness;

  public OtherProcess(ProcessHandle handle, LimitCalls calls, Liveness liveness) {
    this.handle = handle;
    this.calls = calls;
    this.liveness = liveness;
  }

  ProcessHandle handle() {
    return handle;
  }

  public LimitCalls calls() {
    return calls;
  }

  /**
   * Whether the process is alive.
   *
   * @throws IOException if that cannot be told, because the process cannot be seen
   */
  boolean isAlive() throws IOException {
    if (seemsAlive()) {
      return true;
    }
    liveness.requireVisible();
    return seemsAlive(); // Again, as the first look may have lacked only a free descriptor.
  }

  private boolean seemsAlive() {
    return handle.isAlive() && !liveness.isZombie();
  }
}
