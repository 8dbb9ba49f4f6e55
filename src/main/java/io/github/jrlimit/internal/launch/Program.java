package io.github.jrlimit.internal.launch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A command, its environment, and the file that {@link ProcessBuilder#start} would run. */
public final class Program {
  private static final String DEFAULT_PATH = "/bin:/usr/bin";

  /** Where glibc and musl look when they have no PATH. */
  private static final List<String> LIBC_PATHS =
      List.of(DEFAULT_PATH, "/usr/local/bin:" + DEFAULT_PATH);

  private final List<String> command;
  private final Map<String, String> environment;
  private final Executable executable;

  Program(List<String> command, Map<String, String> environment, Executable executable) {
    this.command = command;
    this.environment = environment;
    this.executable = executable;
  }

  /** Searches as the JDK does: on the PATH of this process, not on the child's. */
  static Program find(List<String> command, Map<String, String> environment, File directory)
      throws IOException {
    String name = command.getFirst();
    if (name.isEmpty() || name.contains("/")) {
      Executable given = new Executable(directory, name);
      Optional<String> obstacle = given.obstacle();
      if (obstacle.isPresent()) {
        throw new IOException(obstacle.get());
      }
      return new Program(command, environment, given);
    }
    String path = System.getenv().getOrDefault("PATH", DEFAULT_PATH);
    return new Program(command, environment, search(name, path, directory));
  }

  private static Executable search(String name, String path, File directory) throws IOException {
    String cause = "No such file or directory on the PATH";
    for (String folder : path.split(":", -1)) {
      Executable candidate = new Executable(directory, join(folder.isEmpty() ? "." : folder, name));
      if (candidate.exists()) {
        Optional<String> obstacle = candidate.obstacle();
        if (obstacle.isEmpty()) {
          return candidate;
        }
        cause = candidate.path() + ": " + obstacle.get();
      }
    }
    throw new IOException(cause);
  }

  private static String join(String folder, String name) {
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  /** The name as it was given, which the program must see as its {@code argv[0]}. */
  String name() {
    return command.getFirst();
  }

  List<String> arguments() {
    return command.subList(1, command.size());
  }

  String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  String path() {
    return executable.path();
  }

  String folder() {
    return path().substring(0, Math.max(1, path().lastIndexOf('/')));
  }

  /**
   * The word for a launcher that searches the child's PATH, and passes the same word on as {@code
   * argv[0]}. A script may be named by its path, which the kernel shows it in any case.
   */
  String wordForExec() throws IOException {
    String childPath = environment.get("PATH");
    if (name().contains("/") || (childPath != null && childPath.equals(System.getenv("PATH")))) {
      return name();
    }
    if (new FileHead(executable.file()).isScript()) {
      return path();
    }
    if ((childPath == null ? LIBC_PATHS : List.of(childPath)).stream().allMatch(this::isOn)) {
      return name();
    }
    throw new IOException(
        "it would search the child's PATH, which does not lead to %s; give that path instead"
            .formatted(path()));
  }

  private boolean isOn(String path) {
    try {
      File found = search(name(), path, executable.directory()).file();
      return Files.isSameFile(found.toPath(), executable.file().toPath());
    } catch (IOException missing) {
      return false;
    }
  }
}
