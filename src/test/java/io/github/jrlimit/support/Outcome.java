package io.github.jrlimit.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;

/** How a process ended, and what it wrote. */
public record Outcome(int status, String output, String errors) {
  public static Outcome of(String... command) throws IOException {
    return of(new ProcessBuilder(command));
  }

  public static Outcome of(ProcessBuilder builder) throws IOException {
    return of(builder.start());
  }

  /** The errors must fit a pipe, as they are read last. */
  public static Outcome of(Process process) throws IOException {
    process.getOutputStream().close();
    try (InputStream out = process.getInputStream();
        InputStream err = process.getErrorStream()) {
      String output = new String(out.readAllBytes(), UTF_8);
      String errors = new String(err.readAllBytes(), UTF_8);
      return new Outcome(process.waitFor(), output, errors);
    } catch (InterruptedException e) {
      throw new IOException(e);
    } finally {
      process.destroyForcibly();
    }
  }

  /** A clean exit that printed just this. */
  public static Outcome printed(String output) {
    return new Outcome(0, output, "");
  }
}
