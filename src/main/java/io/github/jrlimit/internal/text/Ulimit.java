package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The {@code ulimit} command of one shell. */
public enum Ulimit {
  BASH(1024),
  BUSYBOX(512),
  DASH(512),
  FREEBSD_SH(512);

  /** The bytes of a block, in which the shell counts the sizes of files and core dumps. */
  private final long blockSize;

  Ulimit(long blockSize) {
    this.blockSize = blockSize;
  }

  /** A bound as a tool wants it: in its unit, rounded up, and with its word for none. */
  public static String value(OptionalLong bound, long unit, String unlimited) {
    return bound.isPresent() ? Long.toString(Math.ceilDiv(bound.getAsLong(), unit)) : unlimited;
  }

  /** The option for a resource, as in {@code ulimit -n}; empty if this shell cannot set it. */
  public Optional<String> letter(Resource resource) {
    return switch (resource) { // No default: a new resource must not compile until it has a row.
      case AS -> Optional.of("v");
      case CORE -> Optional.of("c");
      case CPU -> Optional.of("t");
      case DATA -> Optional.of("d");
      case FSIZE -> Optional.of("f");
      case MEMLOCK -> Optional.of("l");
      case NOFILE -> Optional.of("n");
      case RSS -> Optional.of("m");
      case STACK -> Optional.of("s");
      case NPROC -> Optional.of(this == DASH ? "p" : "u");
      case LOCKS -> this == DASH ? Optional.of("w") : onlyIn("x", BASH, BUSYBOX);
      case MSGQUEUE -> onlyIn("q", BASH, BUSYBOX);
      case NICE -> onlyIn("e", BASH, BUSYBOX);
      case SIGPENDING -> onlyIn("i", BASH, BUSYBOX);
      case RTPRIO -> onlyIn("r", BASH, BUSYBOX, DASH);
      case RTTIME -> onlyIn("R", BASH);
      case KQUEUES -> onlyIn("k", FREEBSD_SH);
      case NPTS -> onlyIn("p", FREEBSD_SH);
      case PIPEBUF -> onlyIn("y", FREEBSD_SH);
      case SBSIZE -> onlyIn("b", FREEBSD_SH);
      case SWAP -> onlyIn("w", FREEBSD_SH);
      case UMTXP -> onlyIn("o", FREEBSD_SH);
    };
  }

  private Optional<String> onlyIn(String letter, Ulimit... shells) {
    return List.of(shells).contains(this) ? Optional.of(letter) : Optional.empty();
  }

  /** How much of the resource's own unit the shell counts as one. */
  public long unit(Resource resource) {
    return switch (resource) {
      case CORE, FSIZE -> blockSize;
      case AS, DATA, MEMLOCK, PIPEBUF, RSS, STACK, SWAP -> 1024;
      case MSGQUEUE, SBSIZE -> 1; // Unlike the other sizes, these are in bytes.
      case CPU, RTTIME, NICE, RTPRIO -> 1;
      case KQUEUES, LOCKS, NOFILE, NPROC, NPTS, SIGPENDING, UMTXP -> 1;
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
    return letter(resource).orElseThrow() + " " + value(bound, unit(resource), "unlimited");
  }
}
