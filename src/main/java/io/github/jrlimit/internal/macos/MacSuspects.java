package io.github.jrlimit.internal.macos;

import io.github.jrlimit.internal.explain.SystemSuspects;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.OptionalLong;

/** What else can stop a thread on macOS. */
final class MacSuspects implements SystemSuspects {
  private final MacUsage usage;

  private MacSuspects(MacUsage usage) {
    this.usage = usage;
  }

  static SystemSuspects of(CLibrary c, OwnCalls ownCalls) {
    return new MacSuspects(new MacUsage(c, ownCalls));
  }

  @Override
  public boolean dataCountsMaps() {
    return true;
  }

  @Override
  public OptionalLong threads() {
    return usage.threads();
  }

  @Override
  public String whatElseStopsAThread() {
    return "On macOS the usual cause is kern.num_taskthreads, as NPROC does not count threads.";
  }
}
