package io.github.jrlimit.internal.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * Tells whether exec would refuse a file. Once a launcher runs it is too late to learn that, as its
 * exit status cannot be told from the program's.
 *
 * @param directory where the child starts; null for this process's own
 */
record Executable(File directory, String path) {
  private static final int MAX_NESTING = 5;
  private static final int HEAD_BYTES = 4096;

  // From the ELF specification, for 64-bit files.
  private static final int E_MACHINE = 18;
  private static final int E_PHOFF = 32;
  private static final int E_PHNUM = 56;
  private static final int PHDR_BYTES = 56;
  private static final int P_OFFSET = 8;
  private static final int P_FILESZ = 32;
  private static final int PT_INTERP = 3;

  /** A file for another processor goes to an emulator, which looks for its loader elsewhere. */
  private static final Optional<Short> OWN_MACHINE =
      machine(new Executable(null, "/bin/sh").head());

  File file() {
    return path.startsWith("/") ? new File(path) : new File(directory, path);
  }

  boolean exists() {
    return !path.isEmpty() && file().exists();
  }

  boolean isScript() {
    return startsWith(head(), "#!");
  }

  Optional<String> obstacle() {
    return obstacle(0);
  }

  private Optional<String> obstacle(int nesting) {
    if (!exists() || (path.endsWith("/") && file().isFile())) {
      return Optional.of("No such file or directory");
    }
    if (!file().isFile() || !file().canExecute()) {
      return Optional.of("Permission denied: it is not an executable file");
    }
    if (nesting > MAX_NESTING) {
      return Optional.of("Too many levels of interpreters");
    }
    return interpreter(head())
        .flatMap(
            name ->
                new Executable(directory, name)
                    .obstacle(nesting + 1)
                    .map(why -> "its interpreter " + name.replace("\r", "\\r") + ": " + why));
  }

  private static Optional<String> interpreter(ByteBuffer head) {
    if (startsWith(head, "#!")) {
      String line = UTF_8.decode(head.position(2)).toString().replaceFirst("^[ \t]+", "");
      return Optional.of(line.split("[ \t\n\0]", 2)[0]).filter(name -> !name.isEmpty());
    }
    return OWN_MACHINE.isPresent() && machine(head).equals(OWN_MACHINE)
        ? elfLoader(head)
        : Optional.empty();
  }

  private static Optional<String> elfLoader(ByteBuffer elf) {
    try {
      for (int i = 0; i < elf.getShort(E_PHNUM); i++) {
        int header = Math.toIntExact(elf.getLong(E_PHOFF)) + i * PHDR_BYTES;
        if (elf.getInt(header) == PT_INTERP) {
          int start = Math.toIntExact(elf.getLong(header + P_OFFSET));
          int length = Math.toIntExact(elf.getLong(header + P_FILESZ));
          return Optional.of(UTF_8.decode(elf.slice(start, length)).toString().split("\0", 2)[0]);
        }
      }
    } catch (IndexOutOfBoundsException | ArithmeticException beyondTheHead) {
      // Then the kernel alone judges the file.
    }
    return Optional.empty();
  }

  private static Optional<Short> machine(ByteBuffer head) {
    return startsWith(head, "\177ELF\2") && head.limit() > E_PHNUM
        ? Optional.of(head.getShort(E_MACHINE))
        : Optional.empty();
  }

  private static boolean startsWith(ByteBuffer head, String magic) {
    return head.limit() >= magic.length()
        && head.slice(0, magic.length()).equals(ByteBuffer.wrap(magic.getBytes(UTF_8)));
  }

  /** The start of the file; nothing for a program that may be run but not read. */
  private ByteBuffer head() {
    try (InputStream in = new FileInputStream(file())) {
      return ByteBuffer.wrap(in.readNBytes(HEAD_BYTES)).order(ByteOrder.nativeOrder());
    } catch (IOException unreadable) {
      return ByteBuffer.allocate(0);
    }
  }
}
