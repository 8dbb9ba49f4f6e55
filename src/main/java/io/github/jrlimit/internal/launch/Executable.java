package io.github.jrlimit.internal.launch;

import java.io.File;
import java.util.Optional;

/**
 * Tells whether exec would refuse a file. Once a launcher runs it is too late to learn that, as its
 * exit status cannot be told from the program's.
 *
 * @param directory where the child starts; null for this process's own
 */
record Executable(File directory, String path) {
  private static final int MAX_NESTING = 5;

  File file() {
    return path.startsWith("/") ? new File(path) : new File(directory, path);
  }

  /** File ignores a slash at the end, but exec does not. */
  boolean exists() {
    return path.endsWith("/") ? file().isDirectory() : !path.isEmpty() && file().exists();
  }

  Optional<String> obstacle() {
    return obstacle(0);
  }

  private Optional<String> obstacle(int nesting) {
    return fileObstacle().or(() -> interpreterObstacle(nesting));
  }

  private Optional<String> fileObstacle() {
    if (!exists()) {
      return Optional.of("No such file or directory");
    }
    return file().isFile() && file().canExecute()
        ? Optional.empty()
        : Optional.of("Permission denied: it is not an executable file");
  }

  private Optional<String> interpreterObstacle(int nesting) {
    if (nesting > MAX_NESTING) {
      return Optional.of("Too many levels of interpreters");
    }
    FileHead head = new FileHead(file());
    Optional<String> name = head.interpreter();
    if (name.isEmpty()) {
      return Optional.empty();
    }
    // A script's interpreter may have one in turn, but a loader has none.
    Executable interpreter = new Executable(directory, name.get());
    return (head.isScript() ? interpreter.obstacle(nesting + 1) : interpreter.fileObstacle())
        .map(why -> "its interpreter " + name.get().replace("\r", "\\r") + ": " + why);
  }
}
