package io.github.jrlimit.internal.linux.advice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Shortfall;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.SimulatedLinux;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A simulated Linux that shows what a real process saw in one place of {@code .ci/deployments}. A
 * recording has each file under a line {@code == PATH}, and a link as {@code == PATH -> TARGET}.
 */
final class RecordedPlace {
  /** What the process needed when it was recorded. */
  static final String NEEDS = "nofile=1000 memlock=1M nproc=120";

  private final Path proc;
  private final SimulatedLinux kernel;

  private RecordedPlace(Path proc) {
    this.proc = proc;
    this.kernel = new SimulatedLinux(proc);
  }

  /** Fills a new folder in the one given. */
  static RecordedPlace load(String name, Path folder) {
    try (InputStream in = RecordedPlace.class.getResourceAsStream("/places/" + name + ".txt")) {
      RecordedPlace place = new RecordedPlace(Files.createTempDirectory(folder, "proc"));
      Files.delete(place.proc.resolve("1/status"));
      Files.delete(place.proc.resolve("4242/status"));
      String recording = "\n" + new String(in.readAllBytes(), UTF_8).stripTrailing();
      for (String file : recording.split("\n== ", -1)) {
        String[] pathAndText = (file + "\n").split("\n", 2);
        if (!file.isEmpty()) {
          place.with(pathAndText[0], pathAndText[1]);
        }
      }
      return place;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds or replaces a file, by the path at which the process would see it. */
  RecordedPlace with(String path, String text) throws IOException {
    if (path.contains(" -> ")) {
      String[] linkAndTarget = path.split(" -> ", 2);
      Path link = proc.resolve(nameOf(linkAndTarget[0]));
      Files.createDirectories(link.getParent());
      Files.createSymbolicLink(link, Path.of(linkAndTarget[1]));
      return this;
    }
    switch (path) {
      case "/proc/self/limits" ->
          LimitFormat.parseAll(text)
              .forEach((resource, limit) -> kernel.give(resource, limit.toString()));
      case "/proc/self/environ" -> kernel.file(nameOf(path), text.replace('\n', '\0'));
      case "/proc/sys/fs/nr_open" -> kernel.nrOpen(Long.parseLong(text.strip()));
      case "/proc/self/mountinfo" ->
          kernel.file(nameOf(path), text.replace("/sys/fs/cgroup", proc + "/sys/fs/cgroup"));
      default -> kernel.file(nameOf(path), text);
    }
    return this;
  }

  private static String nameOf(String path) {
    if (path.startsWith("/sys/")) {
      return path.substring(1);
    }
    boolean isReadThroughRoot = !path.startsWith("/proc/") || path.matches("/proc/\\d+/limits");
    return isReadThroughRoot ? "self/root" + path : path.substring("/proc/".length());
  }

  String advice() {
    return advice(NEEDS);
  }

  String advice(String needs) {
    ResourceLimits limits = Views.self(kernel);
    List<Shortfall> unmet = limits.ensure(LimitFormat.parseAll(needs));
    assertThat(unmet).as("the shortfalls of %s", needs).isNotEmpty();
    return Shortfall.combinedAdvice(unmet).replace(proc.toString(), "");
  }
}
