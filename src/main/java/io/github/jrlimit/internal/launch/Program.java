package io.github.jrlimit.internal.launch;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What {@link ProcessBuilder#start} would run: the file, its arguments and its environment. */
public final class Program {
  /** Where the JDK looks when this process has no PATH. */
  private static final String DEFAULT_PATH = "/bin:/usr/bin";

  /** Where glibc and musl look when a launcher has no PATH. */
  private static final List<String> LIBC_PATHS =
      List.of(DEFAULT_PATH, "/usr/local/bin:" + DEFAULT_PATH);

  private final List<String> words;
  private final Environment environment;
  private final PathSearch search;
  private final PathSearch.Match match;

  private Program(
      List<String> words, Environment environment, PathSearch search, PathSearch.Match match) {
    this.words = words;
    this.environment = environment;
    this.search = search;
    this.match = match;
  }

  /** Searches as the JDK does: on the PATH of this process, not on the child's. */
  static Program find(ProcessBuilder builder, ScriptRules scripts) throws IOException {
    List<String> words = List.copyOf(builder.command());
    if (words.stream().anyMatch(word -> word.contains("\0"))) {
      throw new IOException("invalid null character in command");
    }
    PathSearch search = new PathSearch(scripts, directoryOf(builder));
    String ownPath = System.getenv().getOrDefault("PATH", DEFAULT_PATH);
    PathSearch.Match match = search.find(words.getFirst(), ownPath);
    Program program = new Program(words, Environment.of(builder.environment()), search, match);
    if (match.isCertain() && match.executable().needsShell()) {
      // As a launcher, bash would run such a file itself, and so never become the program.
      return program.replaceName(List.of("/bin/sh", program.path()));
    }
    return program;
  }

  private static Optional<File> directoryOf(ProcessBuilder builder) throws IOException {
    File directory = builder.directory();
    // File would resolve a name in an empty directory against the root.
    if (directory == null || directory.getPath().isEmpty()) {
      return Optional.empty();
    }
    if (!directory.isDirectory()) {
      throw new IOException("No such directory");
    }
    return Optional.of(directory);
  }

  /** Another program, with these words in place of the name. The first is an absolute path. */
  Program replaceName(List<String> replacement) {
    List<String> newWords = new ArrayList<>(replacement);
    newWords.addAll(arguments());
    PathSearch.Match newMatch = new PathSearch.Match(search.inspect(replacement.getFirst()), true);
    return new Program(List.copyOf(newWords), environment, search, newMatch);
  }

  /** The name, and then the arguments. */
  public List<String> words() {
    return words;
  }

  /** The name as it was given, which the program must see as its {@code argv[0]}. */
  public String name() {
    return words.getFirst();
  }

  public List<String> arguments() {
    return words.subList(1, words.size());
  }

  public Environment environment() {
    return environment;
  }

  /** Empty for the directory of this process. */
  Optional<File> directory() {
    return search.directory();
  }

  public boolean isScript() {
    return match.executable().isScript();
  }

  /** The file that the kernel loads: the program, or its last interpreter. */
  public File binary() {
    return match.executable().binary();
  }

  /** False if an earlier folder of the PATH, which Java cannot read, may hold the program too. */
  boolean isPathCertain() {
    return match.isCertain();
  }

  /** The path that the search found, which may not be certain. */
  String likelyPath() {
    return match.executable().path();
  }

  /** Throws unless the path is certain. */
  String path() throws IOException {
    if (!isPathCertain()) {
      throw new IOException(
          "Java cannot read all of the PATH in this locale; give the program's path");
    }
    return likelyPath();
  }

  /**
   * The word for a launcher that searches the child's PATH, and passes the same word on as {@code
   * argv[0]}. Throws if no word gives both the right file and the right name.
   */
  String wordForExec() throws IOException {
    Optional<String> childPath = environment.get("PATH");
    if (name().contains("/") || (childPath.isPresent() && !environment.differsFromOwn("PATH"))) {
      return name();
    }
    String path = path();
    if (isScript()) {
      return path; // The kernel shows a script its path in any case.
    }
    for (String searchPath : childPath.map(List::of).orElse(LIBC_PATHS)) {
      if (!search.leadsTo(name(), searchPath, match.executable().file())) {
        throw new IOException(
            "the child's PATH does not lead to " + path + "; give that path instead");
      }
    }
    return name();
  }
}
