package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.Liveness;
import io.github.jrlimit.internal.libc.ErrnoException;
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

  /** Throws if the process is known to have ended. One that merely cannot be seen passes. */
  void requireNotEnded(Resource resource, Failures failures) {
    try {
      requireSeenAlive(resource, failures);
    } catch (IOException unseen) {
      // The kernel has just shown that its pid is in use.
    }
  }

  /**
   * Throws {@code ResourceLimitException} if the process has ended. The resource is for the
   * message.
   *
   * @throws IOException if the pid is in use, but the process that has it cannot be seen
   */
  void requireSeenAlive(Resource resource, Failures failures) throws IOException {
    if (seemsAlive()) {
      return;
    }
    try {
      liveness.requireVisible();
    } catch (IOException unseen) {
      try {
        calls.get(resource); // The kernel can still tell an ended process from a hidden one.
      } catch (ErrnoException failure) {
        throw failures.readFailed(failure, resource.name());
      }
      throw unseen;
    }
    if (!seemsAlive()) { // Again, as the first look may have lacked only a free descriptor.
      throw failures.ended(resource);
    }
  }

  private boolean seemsAlive() {
    return handle.isAlive() && !liveness.isZombie();
  }
}
