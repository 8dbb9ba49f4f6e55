package io.github.jrlimit.internal.explain;

import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.OwnCalls;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.Optional;

/** Finds a symptom in the messages of a failure and its causes. Java gives no errno, only text. */
public final class FailureReader {
  /** Lucene adds to these words of the JDK, and drops the cause. */
  public static final String MAP_FAILED = "Map failed";

  /** The JVM starts this with "u", and a native image with "U". */
  public static final String NO_THREAD = "nable to create native thread";

  /** Causes may form a circle. */
  public static final int MOST_CAUSES = 100;

  public static final String UNABLE_TO_ALLOCATE = "Unable to allocate ";

  private final OwnCalls calls;

  FailureReader(OwnCalls calls) {
    this.calls = calls;
  }

  Optional<Complaint> read(Throwable failure) {
    Throwable link = failure;
    for (int depth = 0; link != null && depth < MOST_CAUSES; depth++) {
      Optional<Complaint> complaint = read(link, ownWords(link));
      if (complaint.isPresent()) {
        return complaint;
      }
      link = link.getCause();
    }
    return Optional.empty();
  }

  /** The message, less the name of a file or a program, which may say anything. */
  private static String ownWords(Throwable link) {
    if (link instanceof FileSystemException aboutFile) {
      return Objects.requireNonNullElse(aboutFile.getReason(), "");
    }
    String message = Objects.requireNonNullElse(link.getMessage(), "");
    if (link instanceof FileNotFoundException) { // As in "a.txt (Too many open files)".
      return message.substring(message.lastIndexOf(" (") + 1);
    }
    Throwable cause = link.getCause();
    String ofCause = cause == null ? "" : Objects.requireNonNullElse(cause.getMessage(), "");
    // As in: Cannot run program "a": error=2, No such file or directory
    boolean wrapsCause =
        !ofCause.isEmpty() && !message.equals(ofCause) && message.endsWith(ofCause);
    return wrapsCause ? "" : message;
  }

  private Optional<Complaint> read(Throwable link, String words) {
    if (words.isEmpty()) {
      return Optional.empty();
    }
    if (words.contains(NO_THREAD)) {
      return Complaint.of(Symptom.NO_THREAD);
    }
    if (words.startsWith(MAP_FAILED)) {
      return Complaint.of(Symptom.MAP_FAILED);
    }
    if (link instanceof OutOfMemoryError) {
      return readAllocation(words); // Any other is about the JVM's own limits, such as the heap's.
    }
    if (link instanceof IOException) {
      Optional<Complaint> ofJdk = readIoException(words);
      if (ofJdk.isPresent()) {
        return ofJdk;
      }
    }
    // Libraries put these among words of their own. In English the first contains the second.
    if (mentions(words, Errno.ENFILE, "Too many open files in system")) {
      return Complaint.of(Symptom.NO_FILE_IN_SYSTEM);
    }
    if (mentions(words, Errno.EMFILE, "Too many open files")) {
      return Complaint.of(Symptom.NO_DESCRIPTOR);
    }
    return Optional.empty();
  }

  /** As in "Unable to allocate 1024 bytes", from an Arena or a direct buffer. */
  private static Optional<Complaint> readAllocation(String words) {
    if (!words.startsWith(UNABLE_TO_ALLOCATE) || !words.endsWith(" bytes")) {
      return Optional.empty();
    }
    String number = words.substring(UNABLE_TO_ALLOCATE.length(), words.lastIndexOf(' '));
    try {
      return Optional.of(new Complaint(Symptom.ALLOCATION_FAILED, Long.parseLong(number)));
    } catch (NumberFormatException notTheJdks) {
      return Optional.empty();
    }
  }

  private Optional<Complaint> readIoException(String words) {
    // No figure can confirm these three, so only the JDK's exact words count.
    if (words.equals("User limit of inotify instances reached or too many open files")) {
      return Complaint.of(Symptom.NO_INOTIFY_INSTANCE);
    }
    if (words.equals("User limit of inotify watches reached")) {
      return Complaint.of(Symptom.NO_INOTIFY_WATCH);
    }
    if (words.equals("File too large") || words.equals(calls.errorText(Errno.EFBIG))) {
      return Complaint.of(Symptom.FILE_TOO_LARGE);
    }
    if (isSpawnError(words, calls.abi().number(Errno.EAGAIN))) {
      return Complaint.of(Symptom.NO_PROCESS);
    }
    if (isSpawnError(words, 0) && words.contains("posix_spawn failed")) {
      return Complaint.of(Symptom.SPAWN_FAILED_WITH_NO_ERRNO);
    }
    if (isSpawnError(words, 0) && words.contains("spawn helper")) {
      return Complaint.of(Symptom.SPAWN_HELPER_DIED);
    }
    return Optional.empty();
  }

  /**
   * Only the failure of a spawn has its errno as a number:
   *
   * <pre>
   * error=11, Resource temporarily unavailable                       JDK 22
   * posix_spawn failed, error: 11 (Resource temporarily unavailable) JDK 25
   * </pre>
   */
  private static boolean isSpawnError(String words, int errno) {
    return words.startsWith("error=" + errno + ", ") || words.contains(", error: " + errno + " (");
  }

  /**
   * The C library has words of its own, or translates them. The JDK may still have been given the
   * English, as it takes a free descriptor to load a translation.
   */
  private boolean mentions(String words, Errno errno, String english) {
    return words.contains(english) || words.contains(calls.errorText(errno));
  }
}
