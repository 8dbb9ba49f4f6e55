package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.check.HeadroomMeter;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Errno;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells whether the JDK failed to spawn for want of descriptors or tasks, and words that. */
final class Exhaustion {
  /**
   * The errno in the JDK's message, which is 0 where its spawn helper died:
   *
   * <pre>
   * error=24, Too many open files                        (JDK 22)
   * Bad file descriptor, error: 24 (Too many open files) (JDK 25)
   * </pre>
   */
  private static final Pattern ERRNO = Pattern.compile("error(?:=|: )(?<number>\\d{1,4})");

  /** Five pipes, and one descriptor with which the spawn helper loads its libraries. */
  private static final int MOST_DESCRIPTORS = 11;

  /** The child, and the JDK's thread that waits for it. */
  private static final int TASKS = 2;

  private final Abi abi;
  private final Supplier<HeadroomMeter> meter;

  Exhaustion(Abi abi, Supplier<HeadroomMeter> meter) {
    this.abi = abi;
    this.meter = meter;
  }

  /** The message for a spawn that failed for want of either; empty if it has another cause. */
  Optional<String> explain(IOException failure) {
    if (failure instanceof FileNotFoundException) {
      return Optional.empty(); // It is about a redirect, whose file may have any name.
    }
    OptionalInt errno = errnoIn(failure);
    if (errno.isEmpty()) {
      return Optional.empty();
    }
    int number = errno.getAsInt();
    if (number == abi.number(Errno.EAGAIN)) {
      return Optional.of(ofTasks());
    }
    boolean lacksDescriptors =
        number == abi.number(Errno.EMFILE)
            || number == abi.number(Errno.ENFILE)
            || (number == 0 && shortage(Resource.NOFILE, MOST_DESCRIPTORS).isPresent());
    return lacksDescriptors ? Optional.of(ofDescriptors()) : Optional.empty();
  }

  /** The message for a process or a thread that could not start. */
  String ofTasks() {
    return "the system refused a new process or thread" + figures(Resource.NPROC, TASKS);
  }

  String ofDescriptors() {
    return "too few file descriptors are free" + figures(Resource.NOFILE, MOST_DESCRIPTORS);
  }

  private String figures(Resource resource, int needed) {
    Optional<Headroom> shortage = shortage(resource, needed);
    if (shortage.isEmpty()) {
      return ", though no bound on " + resource + " is seen to be full now";
    }
    return ". " + shortage.get();
  }

  /** The headroom, if it is less than what is needed. */
  private Optional<Headroom> shortage(Resource resource, int needed) {
    return meter.get().measure(resource).filter(headroom -> headroom.remaining() < needed);
  }

  private static OptionalInt errnoIn(IOException failure) {
    Matcher errno = ERRNO.matcher(String.valueOf(failure.getMessage()));
    return errno.find()
        ? OptionalInt.of(Integer.parseInt(errno.group("number")))
        : OptionalInt.empty();
  }
}
