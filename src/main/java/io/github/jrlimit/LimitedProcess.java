package io.github.jrlimit;

import io.github.jrlimit.internal.host.Host;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;

/**
 * Starts a program under limits that hold from its first instruction.
 *
 * {@snippet :
 * Map<Resource, Limit> limits = LimitFormat.parseAll("cpu=2:3, fsize=8M, core=0");
 * Process process = LimitedProcess.start(new ProcessBuilder("./solution"), limits);
 * }
 *
 * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
 * @see <a
 *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
 *     getrlimit(2)</a>
 * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
 *     getrlimit(2)</a>
 */
public final class LimitedProcess {
  private LimitedProcess() {}

  /**
   * Does what {@link ProcessBuilder#start} does, with the given limits in force, soft and hard, and
   * all others inherited. Neither the builder nor the JVM's own limits change. On return the child
   * is the program itself, under its limits, or has ended.
   *
   * <p>A system program sets the limits on itself and then becomes the child, so the pid and exit
   * status are the child's own. That launcher is util-linux's {@code prlimit} where it serves, and
   * otherwise a shell. A shell interprets none of the caller's text, but may add or change the
   * variables {@code PWD}, {@code SHLVL} and {@code _}. What a launcher cannot do exactly is
   * refused, never rounded or dropped; but QEMU's user mode ignores AS, DATA and STACK.
   *
   * <p>The program and the limits are checked before the file of any redirect is opened. If
   * anything fails once the child exists, the child is killed and waited for before this method
   * throws. But with room for the child and not for the thread that waits for it, the JDK loses the
   * child; the message then says that the program may be running. Short of descriptors, starts
   * queue.
   *
   * <p>A failure of exec that cannot be foreseen, as for a file that is open for writing, gives a
   * child with exit status 126 or 127 instead of an exception.
   *
   * @param builder the command, environment, directory and redirects
   * @param limits the child's limits
   * @return the child
   * @throws IOException if the program is missing or not executable, or a limit cannot be applied
   *     exactly, in which case the program has not run; if this JVM lacks the descriptors or
   *     threads to start a child; if its wait is interrupted or stalls for 30 seconds; or if the
   *     child could not be seen to take on its limits
   * @throws IllegalArgumentException if a CPU limit is so large that it would overflow in the
   *     kernel
   * @throws IndexOutOfBoundsException if the command is empty
   * @throws UnsupportedOperationException if the system lacks one of the resources
   * @see <a href="https://man7.org/linux/man-pages/man2/execve.2.html">Linux: execve(2)</a>
   * @see <a href="https://man7.org/linux/man-pages/man1/prlimit.1.html">Linux: prlimit(1)</a>
   * @see <a href="https://man7.org/linux/man-pages/man1/bash.1.html">Linux and macOS: ulimit, in
   *     bash(1)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=sh&amp;sektion=1">FreeBSD: ulimit, in
   *     sh(1)</a>
   */
  public static Process start(ProcessBuilder builder, Map<Resource, Limit> limits)
      throws IOException {
    Objects.requireNonNull(builder, "builder");
    Objects.requireNonNull(limits, "limits");
    return Host.platform().childStarter().start(builder, limits);
  }
}
