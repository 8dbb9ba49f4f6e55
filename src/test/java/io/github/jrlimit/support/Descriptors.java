package io.github.jrlimit.support;

import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Open files, and the kernel's words if it refused one. */
public record Descriptors(List<FileInputStream> files, String refusal) implements AutoCloseable {
  public static Descriptors open(int most) {
    List<FileInputStream> files = new ArrayList<>();
    try {
      while (files.size() < most) {
        files.add(new FileInputStream("/dev/null"));
      }
      return new Descriptors(files, "");
    } catch (FileNotFoundException e) {
      return new Descriptors(files, String.valueOf(e.getMessage()));
    }
  }

  public static Descriptors exhaust() {
    return open(Integer.MAX_VALUE);
  }

  /** Takes all but so many. */
  public static Descriptors leaveFree(int count) throws IOException {
    Descriptors all = exhaust();
    for (int i = 0; i < count; i++) {
      all.files().removeLast().close();
    }
    return all;
  }

  @Override
  public void close() throws IOException {
    for (FileInputStream file : files) {
      file.close();
    }
  }
}
