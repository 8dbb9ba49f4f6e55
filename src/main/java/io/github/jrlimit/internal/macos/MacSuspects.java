package io.github.jrlimit.internal.macos;

import io.github.jrlimit.internal.explain.BsdSuspects;
import io.github.jrlimit.internal.explain.SystemSuspects;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.libc.CLibrary;
import java.util.OptionalLong;

/** What else can stop a thread on macOS. */
final class MacSuspects extends BsdSuspects {
  private final MacUsage usage;

  private MacSuspects(MacUsage usage) {
    super("kern.num_taskthreads");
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
  protected OptionalLong threads() {
    return usage.threads();
  }
}
