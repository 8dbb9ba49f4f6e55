package io.github.jrlimit;

import io.github.jrlimit.internal.base.Spellings;

/**
 * Something whose use the kernel can limit. The names are C's, without {@code RLIMIT_}.
 *
 * <p>Every constant exists on every system; {@link ResourceLimits#isSupported} tells whether the
 * kernel has it.
 */
public enum Resource {
  /**
   * Virtual memory that the process may map, in bytes. Linux, macOS and FreeBSD. On macOS this is
   * the same limit as {@link #RSS}.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  AS(Unit.BYTES, "address space"),

  /**
   * The size of a core dump, in bytes. Linux, macOS and FreeBSD.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  CORE(Unit.BYTES, "core dump size"),

  /**
   * Processor time, in seconds. Linux, macOS and FreeBSD. Reaching the soft limit sends {@code
   * SIGXCPU}, which ends a JVM without running its shutdown hooks. It counts from the start of the
   * process, not from when the limit is set.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  CPU(Unit.SECONDS, "processor time"),

  /**
   * The data segment, in bytes. Linux, macOS and FreeBSD. Linux counts private writable mappings
   * too.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  DATA(Unit.BYTES, "data segment size"),

  /**
   * The size to which a file, a memfd too, may be written, in bytes. Linux, macOS and FreeBSD. Java
   * and Node ignore {@code SIGXFSZ}: their write fails, and they may still exit with 0.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  FSIZE(Unit.BYTES, "file size"),

  /**
   * Memory locked into RAM, in bytes. Linux, macOS and FreeBSD.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  MEMLOCK(Unit.BYTES, "locked memory"),

  /**
   * A count of open files: one more than the highest descriptor that may be opened. Linux, macOS
   * and FreeBSD.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  NOFILE(Unit.COUNT, "open files"),

  /**
   * A count of all the user's processes. Linux, macOS and FreeBSD. Linux counts threads too, and
   * exempts root.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  NPROC(Unit.COUNT, "processes of the user"),

  /**
   * Resident memory, in bytes. Linux, where it has no effect; macOS, where it is the same limit as
   * {@link #AS}; and FreeBSD, where it is a hint for paging.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  RSS(Unit.BYTES, "resident memory"),

  /**
   * The stack of the process's first thread, in bytes. Linux, macOS and FreeBSD. glibc also takes
   * it as the default size for other threads. Java threads, the main one too, follow {@code -Xss}
   * instead, so raising this limit lets Java code recurse no deeper.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   * @see <a
   *     href="https://developer.apple.com/library/archive/documentation/System/Conceptual/ManPages_iPhoneOS/man2/getrlimit.2.html">macOS:
   *     getrlimit(2)</a>
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  STACK(Unit.BYTES, "stack size"),

  /**
   * A count of the user's kqueues, where 0 means no limit. FreeBSD.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  KQUEUES(Unit.COUNT, "kqueues of the user"),

  /**
   * A count of the user's pseudo-terminals, where 0 means no limit. FreeBSD.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  NPTS(Unit.COUNT, "pseudo-terminals of the user"),

  /**
   * The user's pipe buffers, in bytes, where 0 means no limit. FreeBSD 14.2 and later.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  PIPEBUF(Unit.BYTES, "pipe buffers of the user"),

  /**
   * The user's socket buffers, in bytes. FreeBSD.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  SBSIZE(Unit.BYTES, "socket buffers of the user"),

  /**
   * Swap space that the user may reserve. FreeBSD, which enforces it only when bit 1 of {@code
   * vm.overcommit} is set, and in pages, though its manual says bytes. jrlimit does not scale it.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  SWAP(Unit.BYTES, "swap space of the user"),

  /**
   * A count of the user's process-shared locks, where 0 means no limit. FreeBSD.
   *
   * @see <a href="https://man.freebsd.org/cgi/man.cgi?query=getrlimit&amp;sektion=2">FreeBSD:
   *     getrlimit(2)</a>
   */
  UMTXP(Unit.COUNT, "process-shared locks of the user"),

  /**
   * A count of file locks. Linux, which no longer enforces it.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  LOCKS(Unit.COUNT, "file locks"),

  /**
   * The user's POSIX message queues, in bytes. Linux.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  MSGQUEUE(Unit.BYTES, "message queues of the user"),

  /**
   * The highest priority that the process may take, as 20 minus the nice value: 1 allows nice 19,
   * and 40 allows nice -20. Linux.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  NICE(Unit.PRIORITY, "priority, as 20 minus nice"),

  /**
   * The highest real-time priority that the process may take. Linux.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  RTPRIO(Unit.PRIORITY, "real-time priority"),

  /**
   * Processor time that a real-time thread may use without blocking, in microseconds. Linux.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  RTTIME(Unit.MICROSECONDS, "real-time processor time"),

  /**
   * A count of the user's queued signals. Linux.
   *
   * @see <a href="https://man7.org/linux/man-pages/man2/getrlimit.2.html">Linux: getrlimit(2)</a>
   */
  SIGPENDING(Unit.COUNT, "queued signals of the user");

  /** FreeBSD's other name for {@link #AS}, in bytes. Linux, macOS and FreeBSD. */
  public static final Resource VMEM = AS;

  /** What a resource's limits and usage are measured in. */
  public enum Unit {
    /** Bytes. */
    BYTES,
    /** Seconds. */
    SECONDS,
    /** Microseconds. */
    MICROSECONDS,
    /** A number of things. */
    COUNT,
    /** A scheduling priority, where more is higher. */
    PRIORITY
  }

  private final Unit unit;
  private final String description;

  Resource(Unit unit, String description) {
    this.unit = unit;
    this.description = description;
  }

  /**
   * Finds a resource by name, in any case. {@code nofile}, {@code RLIMIT_NOFILE}, systemd's {@code
   * LimitNOFILE}, login.conf's {@code openfiles} and csh's {@code descriptors} all give {@link
   * #NOFILE}.
   *
   * @param name the name; space around it is ignored
   * @return the resource, whether or not this system has it
   * @throws IllegalArgumentException if no resource has that name
   */
  public static Resource parse(String name) {
    String constant = Spellings.parse(name).name();
    // valueOf uses reflection, which takes a new JVM several milliseconds.
    for (Resource resource : values()) {
      if (resource.name().equals(constant)) {
        return resource;
      }
    }
    throw new AssertionError("Spellings has " + constant + ", which is no resource");
  }

  /** {@return the unit of this resource's limits and usage} */
  public Unit unit() {
    return unit;
  }

  /** {@return a few words for people, such as "open files"} */
  public String description() {
    return description;
  }
}
