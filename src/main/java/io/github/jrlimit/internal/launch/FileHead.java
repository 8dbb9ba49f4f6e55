package io.github.jrlimit.internal.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** The first bytes of a program, which name the interpreter or loader that it needs. */
final class FileHead {
  private static final int BYTES = 4096;

  // From the ELF specification, for 64-bit files.
  private static final String ELF_64 = "\177ELF\2";
  private static final int E_MACHINE = 18;
  private static final int E_PHOFF = 32;
  private static final int E_PHNUM = 56;
  private static final int PHDR_BYTES = 56;
  private static final int P_OFFSET = 8;
  private static final int PT_INTERP = 3;

  /** A file for another processor goes to an emulator, which looks for its loader elsewhere. */
  private static final String OWN_MACHINE = new FileHead(new File("/bin/sh")).machine();

  /** One character a byte; none for a program that may be run but not read. */
  private final String text;

  FileHead(File file) {
    this.text = read(file);
  }

  boolean isScript() {
    return text.startsWith("#!");
  }

  /** Empty also if the name is not ASCII, as Java may then be unable to look the file up. */
  Optional<String> interpreter() {
    String name = isScript() ? shebang() : elfLoader();
    return name.isEmpty() || name.chars().anyMatch(c -> c > 127)
        ? Optional.empty()
        : Optional.of(name);
  }

  private String shebang() {
    return text.replaceFirst("^#![ \t]*", "").split("[ \t\n\0]", 2)[0];
  }

  private String elfLoader() {
    if (OWN_MACHINE.isEmpty() || !machine().equals(OWN_MACHINE)) {
      return "";
    }
    ByteBuffer elf = ByteBuffer.wrap(text.getBytes(ISO_8859_1)).order(ByteOrder.nativeOrder());
    try {
      for (int i = 0; i < elf.getShort(E_PHNUM); i++) {
        int header = Math.toIntExact(elf.getLong(E_PHOFF)) + i * PHDR_BYTES;
        if (elf.getInt(header) == PT_INTERP) {
          int start = Math.toIntExact(elf.getLong(header + P_OFFSET));
          return text.substring(start, text.indexOf('\0', start));
        }
      }
    } catch (IndexOutOfBoundsException | ArithmeticException beyondTheHead) {
      // Then the kernel alone judges the file.
    }
    return "";
  }

  private String machine() {
    boolean isElf = text.startsWith(ELF_64) && text.length() > E_PHNUM;
    return isElf ? text.substring(E_MACHINE, E_MACHINE + Short.BYTES) : "";
  }

  private static String read(File file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(BYTES), ISO_8859_1);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
