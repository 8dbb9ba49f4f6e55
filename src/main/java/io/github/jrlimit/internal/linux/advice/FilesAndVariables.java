package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The environment of one process, and the files as it sees them. */
final class FilesAndVariables {
  private final Map<String, String> environment;
  private final File root;

  private FilesAndVariables(Map<String, String> environment, File root) {
    this.environment = environment;
    this.root = root;
  }

  static FilesAndVariables read(ProcessFolder process) {
    String variables = process.read("environ").orElse("").replace('\n', ' ').replace('\0', '\n');
    // The root of another user's process is closed to us, but is most often the same as ours.
    File ownRoot = new File(process.proc().folder(Pid.SELF), "root");
    File root = process.file("root").filter(File::exists).orElse(ownRoot);
    return new FilesAndVariables(KernelFiles.fields(variables, '='), root);
  }

  /** As it was when the process started. Empty if it is unset, or cannot be read. */
  Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name));
  }

  File file(String path) {
    return new File(root, path);
  }

  boolean has(String path) {
    return file(path).exists();
  }

  /** The names in a folder, sorted; none if it cannot be read. */
  List<String> list(String folder) {
    return Stream.ofNullable(file(folder).list()).flatMap(Stream::of).sorted().toList();
  }
}
