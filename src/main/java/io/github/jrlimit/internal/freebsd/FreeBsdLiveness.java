package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.internal.kernel.Liveness;

/** On FreeBSD the JDK needs no help: it asks a sysctl, and the limit calls refuse a zombie. */
final class FreeBsdLiveness implements Liveness {
  @Override
  public boolean isZombie() {
    return false;
  }

  @Override
  public void requireVisible() {}
}
