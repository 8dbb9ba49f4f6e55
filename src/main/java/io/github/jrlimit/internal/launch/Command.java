package io.github.jrlimit.internal.launch;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a launcher is started with.
 *
 * @param words the launcher's {@linkplain #markedPath marked path}, and then its arguments
 * @param directory empty for that of this process
 */
public record Command(List<String> words, Environment environment, Optional<File> directory) {
  public Command {
    words = List.copyOf(words);
  }

  static Command of(
      String launcher, List<String> arguments, Environment environment, Optional<File> directory) {
    List<String> words = new ArrayList<>();
    words.add("/." + launcher);
    words.addAll(arguments);
    return new Command(words, environment, directory);
  }

  /**
   * The launcher's path, spelt as in "/./bin/bash". Nobody else is likely to spell it so, which
   * tells the launcher from a program that is the same file, such as a shell that runs a script.
   */
  public String markedPath() {
    return words.getFirst();
  }

  public List<String> arguments() {
    return words.subList(1, words.size());
  }
}
