package io.github.jrlimit.internal.launch;

import static io.github.jrlimit.Resource.KQUEUES;
import static io.github.jrlimit.Resource.LOCKS;
import static io.github.jrlimit.Resource.MSGQUEUE;
import static io.github.jrlimit.Resource.NICE;
import static io.github.jrlimit.Resource.NPROC;
import static io.github.jrlimit.Resource.NPTS;
import static io.github.jrlimit.Resource.RTPRIO;
import static io.github.jrlimit.Resource.RTTIME;
import static io.github.jrlimit.Resource.SBSIZE;
import static io.github.jrlimit.Resource.SIGPENDING;
import static io.github.jrlimit.Resource.SWAP;
import static io.github.jrlimit.Resource.UMTXP;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.Bounds;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The {@code ulimit} command of one shell.
 *
 * @param block the unit of file and core sizes
 * @param ownLetters the options on which shells disagree
 */
public record Ulimit(long block, Map<Resource, String> ownLetters) {
  public static final Ulimit BASH =
      new Ulimit(
          1024,
          Map.of(
              NPROC,
              "u",
              LOCKS,
              "x",
              SIGPENDING,
              "i",
              MSGQUEUE,
              "q",
              NICE,
              "e",
              RTPRIO,
              "r",
              RTTIME,
              "R"));
  public static final Ulimit FREEBSD_SH =
      new Ulimit(
          512, Map.of(NPROC, "u", SBSIZE, "b", NPTS, "p", SWAP, "w", KQUEUES, "k", UMTXP, "o"));
  static final Ulimit BUSYBOX =
      new Ulimit(
          512,
          Map.of(NPROC, "u", LOCKS, "x", SIGPENDING, "i", MSGQUEUE, "q", NICE, "e", RTPRIO, "r"));
  static final Ulimit DASH = new Ulimit(512, Map.of(NPROC, "p", LOCKS, "w", RTPRIO, "r"));

  public boolean knows(Resource resource) {
    return !letter(resource).isEmpty();
  }

  /** How much of the resource's own unit the shell counts as one. */
  public long unit(Resource resource) {
    return switch (resource) {
      case CORE, FSIZE -> block;
      case AS, DATA, MEMLOCK, RSS, STACK, SWAP -> 1024;
      default -> 1;
    };
  }

  /** The command that sets both limits, rounded up to the shell's unit. */
  public String both(Resource resource, OptionalLong bound) {
    return "ulimit -" + option(resource, bound);
  }

  /** The command that sets the soft limit, rounded up to the shell's unit. */
  public String soft(Resource resource, OptionalLong bound) {
    return "ulimit -S" + option(resource, bound);
  }

  private String option(Resource resource, OptionalLong bound) {
    return letter(resource) + " " + Bounds.toString(bound, unit(resource), "unlimited");
  }

  private String letter(Resource resource) {
    return switch (resource) {
      case AS -> "v";
      case CORE -> "c";
      case CPU -> "t";
      case DATA -> "d";
      case FSIZE -> "f";
      case MEMLOCK -> "l";
      case NOFILE -> "n";
      case RSS -> "m";
      case STACK -> "s";
      default -> ownLetters.getOrDefault(resource, "");
    };
  }
}
