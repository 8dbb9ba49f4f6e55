package io.github.jrlimit.internal.launch;

import java.io.File;
import java.util.List;
import java.util.Optional;

/**
 * What {@link ProcessHandle#info} tells of a process on macOS and FreeBSD. Any part may be missing,
 * and info() throws a bare RuntimeException when a sysctl fails: see the JDK's
 * ProcessHandleImpl_macosx.c and ProcessHandleImpl_bsd.c.
 *
 * @param file the path of the file that it runs
 * @param arguments those after {@code argv[0]}
 * @param user the name of its effective user
 */
public record ProcessView(
    Optional<String> file, Optional<List<String>> arguments, Optional<String> user) {
  public static ProcessView of(ProcessHandle process) {
    ProcessHandle.Info info = process.info();
    return new ProcessView(info.command(), info.arguments().map(List::of), info.user());
  }

  /** Whether this is the program that the JDK starts first, and that then execs the command. */
  public static boolean isSpawnHelper(String file) {
    return new File(file).getName().equals("jspawnhelper");
  }

  /** Whether the process is the JDK's spawn helper, or a fork of this JVM that has yet to exec. */
  public boolean isStillTheJdk() {
    if (file.isEmpty()) {
      return false;
    }
    if (isSpawnHelper(file.get())) {
      return true;
    }
    // Unless the JDK was told to fork, a copy of this JVM can only be the program.
    String mechanism = System.getProperty("jdk.lang.Process.launchMechanism", "POSIX_SPAWN");
    if (mechanism.equalsIgnoreCase("POSIX_SPAWN")) {
      return false;
    }
    ProcessView own = of(ProcessHandle.current());
    return file.equals(own.file) && arguments.equals(own.arguments);
  }

  /** No launcher changes its user, so a process that has done so is the program. */
  public boolean hasChangedUser() {
    return user.isPresent() && !user.equals(ProcessHandle.current().info().user());
  }
}
