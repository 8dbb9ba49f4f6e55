package io.github.jrlimit.internal.launch;

import java.io.File;
import java.io.IOException;
import java.util.Optional;

/** Finds the file that a command's first word means, as execvp(3) does. */
final class PathSearch {
  private final ScriptRules scripts;
  private final Optional<File> directory;

  /**
   * The first file that can be executed.
   *
   * @param isCertain false if the search passed a folder whose name Java cannot spell in this
   *     locale, and so could not look in
   */
  record Match(Executable executable, boolean isCertain) {}

  /** Takes the directory where the child starts, or empty for that of this process. */
  PathSearch(ScriptRules scripts, Optional<File> directory) {
    this.scripts = scripts;
    this.directory = directory;
  }

  Optional<File> directory() {
    return directory;
  }

  Executable inspect(String path) {
    return Executable.inspect(scripts, directory, path);
  }

  /** Throws with the reason if there is no file that can be executed. */
  Match find(String name, String searchPath) throws IOException {
    if (name.isEmpty() || name.contains("/")) {
      Executable named = inspect(name);
      Optional<String> obstacle = named.obstacle();
      if (obstacle.isPresent()) {
        throw new IOException(obstacle.get());
      }
      return new Match(named, true);
    }

    boolean isCertain = true;
    String reason = "No such file or directory on the PATH";
    for (String folder : searchPath.split(":", -1)) {
      String path = join(folder, name);
      if (Executable.exists(directory, path)) {
        Executable candidate = inspect(path);
        Optional<String> obstacle = candidate.obstacle();
        if (obstacle.isEmpty()) {
          return new Match(candidate, isCertain);
        }
        reason = candidate.path() + ": " + obstacle.get();
      }
      if (Environment.isGarbled(folder)) {
        isCertain = false;
      }
    }
    throw new IOException(
        isCertain ? reason : reason + ", as far as Java can read it in this locale");
  }

  /** Whether a search for the name ends at the given file, by whatever links. */
  boolean leadsTo(String name, String searchPath, File file) {
    try {
      File found = find(name, searchPath).executable().file();
      return found.getCanonicalFile().equals(file.getCanonicalFile());
    } catch (IOException missing) {
      return false;
    }
  }

  private static String join(String folder, String name) {
    if (folder.isEmpty()) {
      return "./" + name; // An empty entry of PATH means the working directory.
    }
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }
}
