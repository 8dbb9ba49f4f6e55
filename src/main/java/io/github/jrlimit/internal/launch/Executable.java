package io.github.jrlimit.internal.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Tells what exec would make of a file. Once a launcher runs it is too late to learn that, as its
 * exit status cannot be told from the program's.
 */
final class Executable {
  /** The most interpreters that Linux goes through: exec_binprm in fs/exec.c. */
  private static final int MOST_INTERPRETERS = 5;

  private static final int HEAD_BYTES = 4096;

  /** The processor that /bin/sh is built for; empty until that has been read. */
  private static final AtomicReference<Optional<String>> OWN_MACHINE =
      new AtomicReference<>(Optional.empty());

  private final ScriptRules scripts;
  private final Optional<File> directory;
  private final String path;

  /** The first bytes of the file, one character for each. */
  private final String head;

  private Executable(ScriptRules scripts, Optional<File> directory, String path, String head) {
    this.scripts = scripts;
    this.directory = directory;
    this.path = path;
    this.head = head;
  }

  /**
   * Looks at a file, which need not exist.
   *
   * @param directory where the child starts; empty for the directory of this process
   */
  static Executable inspect(ScriptRules scripts, Optional<File> directory, String path) {
    return new Executable(scripts, directory, path, readHead(resolve(directory, path)));
  }

  private Executable inspect(String otherPath) {
    return inspect(scripts, directory, otherPath);
  }

  /** As the child would give it to exec. */
  String path() {
    return path;
  }

  File file() {
    return resolve(directory, path);
  }

  static boolean exists(Optional<File> directory, String path) {
    File file = resolve(directory, path);
    if (path.endsWith("/")) {
      return file.isDirectory(); // File ignores a slash at the end, but exec does not.
    }
    return !path.isEmpty() && file.exists();
  }

  boolean isScript() {
    return scripts.interpreter(head).isPresent();
  }

  /** The file that the kernel loads: this one, or its last interpreter. */
  File binary() {
    Executable current = this;
    for (int depth = 0; depth < MOST_INTERPRETERS && current.isScript(); depth++) {
      current = current.interpreter().orElseThrow();
    }
    return current.file();
  }

  /** Whether this is text that the kernel will not run, which the JDK then hands to /bin/sh. */
  boolean needsShell() {
    Optional<Executable> interpreter = interpreter();
    if (interpreter.isPresent()) {
      return !scripts.allowsNesting() && interpreter.get().head.startsWith("#!");
    }
    String firstLine = head.split("\n", 2)[0];
    return !head.isEmpty() && !firstLine.contains("\0");
  }

  /** Why exec would fail; empty if nothing is known against the file. */
  Optional<String> obstacle() {
    return obstacle(0);
  }

  private Optional<String> obstacle(int depth) {
    if (!exists(directory, path)) {
      return Optional.of("No such file or directory");
    }
    if (!file().isFile() || !file().canExecute()) {
      return Optional.of("Permission denied: it is not an executable file");
    }
    if (depth > MOST_INTERPRETERS) {
      return Optional.of("Too many levels of interpreters");
    }
    boolean kernelRunsScript = isScript() && (depth == 0 || scripts.allowsNesting());
    Optional<Executable> next = kernelRunsScript ? interpreter() : unusableLoader();
    // Java may not find a file whose name is not ASCII, though it is there.
    if (next.isEmpty() || !isAscii(next.get().path)) {
      return Optional.empty();
    }
    String name = next.get().path.replace("\r", "\\r");
    return next.get().obstacle(depth + 1).map(why -> "its interpreter " + name + ": " + why);
  }

  private Optional<Executable> interpreter() {
    return scripts.interpreter(head).map(this::inspect);
  }

  private Optional<Executable> unusableLoader() {
    // A file for another processor goes to an emulator, which looks for its loader elsewhere.
    Optional<String> machine = Elf.machine(head);
    if (machine.isEmpty() || !machine.equals(ownMachine())) {
      return Optional.empty();
    }
    Optional<String> loader = Elf.loader(head);
    if (loader.isEmpty() || resolve(directory, loader.get()).canExecute()) {
      return Optional.empty();
    }
    return Optional.of(inspect(loader.get()));
  }

  /** A failure is not kept, as it may come from a passing lack of descriptors. */
  private static Optional<String> ownMachine() {
    if (OWN_MACHINE.get().isEmpty()) {
      OWN_MACHINE.set(Elf.machine(readHead(new File("/bin/sh"))));
    }
    return OWN_MACHINE.get();
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(c -> c < 128);
  }

  private static File resolve(Optional<File> directory, String path) {
    if (directory.isEmpty() || path.startsWith("/")) {
      return new File(path);
    }
    return new File(directory.get(), path);
  }

  /** Gives no bytes for a pipe, which would block, or a program that may be run but not read. */
  private static String readHead(File file) {
    if (!file.isFile()) {
      return "";
    }
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
