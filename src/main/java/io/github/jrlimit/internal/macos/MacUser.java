package io.github.jrlimit.internal.macos;

import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.lang.foreign.Arena;

/** Who this process runs as. */
final class MacUser {
  private static final int ROOT = 0;

  private final CLibrary c;

  MacUser(CLibrary c) {
    this.c = c;
  }

  int realUid() {
    try (Arena arena = Arena.ofConfined()) {
      return c.getuid(arena);
    } catch (ErrnoException impossible) {
      throw new AssertionError("getuid cannot fail", impossible);
    }
  }

  boolean isRealRoot() {
    return realUid() == ROOT;
  }

  boolean isEffectiveRoot() {
    try (Arena arena = Arena.ofConfined()) {
      return c.geteuid(arena) == ROOT;
    } catch (ErrnoException impossible) {
      throw new AssertionError("geteuid cannot fail", impossible);
    }
  }
}
