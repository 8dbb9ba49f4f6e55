package io.github.jrlimit.support;

import static io.github.jrlimit.support.Programs.sh;

import io.github.jrlimit.Resource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.condition.OS;

/** Limits as the system itself tells them, written as soft:hard, with no help from the library. */
public final class Witness {
  private Witness() {}

  /** This process's limit: from /proc on Linux, and elsewhere from a shell that inherits it. */
  public static String own(Resource resource) {
    try {
      return OS.LINUX.isCurrentOs() ? of(ProcessHandle.current(), resource) : fromShell(resource);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String of(ProcessHandle process, Resource resource) throws IOException {
    return in(Files.readString(Path.of("/proc/" + process.pid() + "/limits")), resource);
  }

  /** A row of the text of /proc/PID/limits, found by its label. */
  public static String in(String limits, Resource resource) {
    String label = "Max " + label(resource);
    String[] values = limits.substring(limits.indexOf(label) + label.length()).split("\\s+", 4);
    return values[1] + ":" + values[2];
  }

  /** The number on a line of /proc/self/status. */
  public static long status(String name) throws IOException {
    return Long.parseLong(statusText(name).replaceFirst("\\D.*", ""));
  }

  /** Whether this process holds CAP_SYS_RESOURCE, in the initial user namespace. */
  public static boolean mayRaiseHardLimits() throws IOException {
    return OS.LINUX.isCurrentOs()
        ? (Long.parseUnsignedLong(statusText("CapEff"), 16) >> 24 & 1) == 1
            && Files.readString(Path.of("/proc/self/uid_map")).contains("4294967295")
        : Libc.isRoot();
  }

  public static long nrOpen() {
    return sysctl("fs.nr_open");
  }

  public static long sysctl(String name) {
    ProcessBuilder reader =
        OS.LINUX.isCurrentOs()
            ? new ProcessBuilder("cat", "/proc/sys/" + name.replace('.', '/'))
            : sh("PATH=/usr/sbin:/sbin sysctl -n " + name);
    try {
      return Long.parseLong(Outcome.of(reader).output().strip());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String statusText(String name) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith(name + ":"))
        .map(line -> line.substring(name.length() + 1).strip())
        .findFirst()
        .orElseThrow();
  }

  private static String label(Resource resource) {
    return switch (resource) {
      case AS -> "address space";
      case CORE -> "core file size";
      case CPU -> "cpu time";
      case DATA -> "data size";
      case FSIZE -> "file size";
      case LOCKS -> "file locks";
      case MEMLOCK -> "locked memory";
      case MSGQUEUE -> "msgqueue size";
      case NICE -> "nice priority";
      case NOFILE -> "open files";
      case NPROC -> "processes";
      case RSS -> "resident set";
      case RTPRIO -> "realtime priority";
      case RTTIME -> "realtime timeout";
      case SIGPENDING -> "pending signals";
      case STACK -> "stack size";
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> throw new AssertionError(resource);
    };
  }

  private static String fromShell(Resource resource) throws IOException {
    long unit =
        switch (resource) {
          case CORE, FSIZE -> OS.MAC.isCurrentOs() ? 1024 : 512;
          case AS, DATA, MEMLOCK, PIPEBUF, RSS, STACK, SWAP -> 1024;
          case CPU, KQUEUES, NOFILE, NPROC, NPTS, SBSIZE, UMTXP -> 1;
          case LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME, SIGPENDING -> 1;
        };
    return Outcome.of(Programs.SHELL, "-c", "ulimit -S%c; ulimit -H%<c".formatted(letter(resource)))
        .output()
        .lines()
        .map(line -> line.equals("unlimited") ? line : Long.toString(Long.parseLong(line) * unit))
        .collect(Collectors.joining(":"));
  }

  /** In the shells of macOS and FreeBSD. */
  private static char letter(Resource resource) {
    return switch (resource) {
      case AS -> 'v';
      case CORE -> 'c';
      case CPU -> 't';
      case DATA -> 'd';
      case FSIZE -> 'f';
      case MEMLOCK -> 'l';
      case NOFILE -> 'n';
      case NPROC -> 'u';
      case RSS -> 'm';
      case STACK -> 's';
      case KQUEUES -> 'k';
      case NPTS -> 'p';
      case PIPEBUF -> 'y';
      case SBSIZE -> 'b';
      case SWAP -> 'w';
      case UMTXP -> 'o';
      case LOCKS, MSGQUEUE, NICE, RTPRIO, RTTIME, SIGPENDING -> throw new AssertionError(resource);
    };
  }
}
