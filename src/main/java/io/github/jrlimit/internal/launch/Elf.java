package io.github.jrlimit.internal.launch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Reads the start of a 64-bit ELF file, as described in elf(5). Each character is one byte. */
final class Elf {
  private static final String MAGIC_OF_64_BITS = "\177ELF\2";

  // Offsets in the file's header.
  private static final int E_MACHINE = 18;
  private static final int E_PHOFF = 32;
  private static final int E_PHNUM = 56;

  // A program header: its size, the offset of one field, and the type that names the loader.
  private static final int PHDR_BYTES = 56;
  private static final int P_OFFSET = 8;
  private static final int PT_INTERP = 3;

  private Elf() {}

  /** The bytes that name the file's processor; empty if it is no 64-bit ELF file. */
  static Optional<String> machine(String head) {
    if (!head.startsWith(MAGIC_OF_64_BITS) || head.length() <= E_PHNUM) {
      return Optional.empty();
    }
    return Optional.of(head.substring(E_MACHINE, E_MACHINE + Short.BYTES));
  }

  /** The path of the dynamic loader, for a file in this machine's byte order. */
  static Optional<String> loader(String head) {
    ByteBuffer bytes = ByteBuffer.wrap(head.getBytes(ISO_8859_1)).order(ByteOrder.nativeOrder());
    try {
      int firstHeader = Math.toIntExact(bytes.getLong(E_PHOFF));
      for (int i = 0; i < bytes.getShort(E_PHNUM); i++) {
        int header = firstHeader + i * PHDR_BYTES;
        if (bytes.getInt(header) == PT_INTERP) {
          int start = Math.toIntExact(bytes.getLong(header + P_OFFSET));
          return Optional.of(head.substring(start, head.indexOf('\0', start)));
        }
      }
      return Optional.empty();
    } catch (IndexOutOfBoundsException | ArithmeticException beyondTheHead) {
      return Optional.empty(); // Then the kernel alone judges the file.
    }
  }
}
