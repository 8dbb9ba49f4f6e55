package io.github.jrlimit.internal.linux.proc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.StringTokenizer;

/**
 * Reads the small text files of procfs and cgroupfs. It uses java.io, because NIO loads a library
 * on first use, and breaks for good if no descriptor is free just then.
 */
public final class KernelFiles {
  private static final int BUFFER_BYTES = 2048;

  /**
   * The kernel writes "no limit" as a number near 2^63 or 2^64, which has more digits than this.
   */
  private static final int MOST_DIGITS = 18;

  private KernelFiles() {}

  /** Empty if the file cannot be read. */
  public static Optional<String> read(File file) {
    try {
      return Optional.of(readOrThrow(file));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  public static String readOrThrow(File file) throws IOException {
    // Not readAllBytes, which may ask for one byte first: a sysctl answers only the first read.
    try (InputStream in = new FileInputStream(file)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        bytes.write(buffer, 0, count);
      }
      return bytes.toString(UTF_8);
    }
  }

  /** For a file that may be too large to hold when memory is short. Empty if it cannot be read. */
  static OptionalLong countLines(File file) {
    try (InputStream in = new FileInputStream(file)) {
      long lines = 0;
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          lines += buffer[i] == '\n' ? 1 : 0;
        }
      }
      return OptionalLong.of(lines);
    } catch (IOException unreadable) {
      return OptionalLong.empty();
    }
  }

  /** The number that starts a file; see {@link #leadingNumber}. */
  public static OptionalLong readNumber(File file) {
    return leadingNumber(read(file).orElse(""));
  }

  /** Empty if the text starts with no number, as "max" does, or with one that means no limit. */
  public static OptionalLong leadingNumber(String text) {
    int digits = 0;
    while (digits < text.length() && text.charAt(digits) >= '0' && text.charAt(digits) <= '9') {
      digits++;
    }
    if (digits == 0 || digits > MOST_DIGITS) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(Long.parseLong(text.substring(0, digits)));
  }

  /** The words of a text, which any amount of white space may part. */
  public static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    StringTokenizer tokens = new StringTokenizer(text);
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  public static List<String> lines(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("\n"));
  }

  /** The values of a text whose lines each hold a name, the separator and a value. */
  public static Map<String, String> fields(String text, char separator) {
    Map<String, String> fields = new HashMap<>();
    for (String line : lines(text)) {
      int end = line.indexOf(separator);
      if (end > 0) {
        fields.put(line.substring(0, end), line.substring(end + 1).strip());
      }
    }
    return fields;
  }
}
