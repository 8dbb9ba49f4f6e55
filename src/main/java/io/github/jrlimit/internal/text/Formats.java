package io.github.jrlimit.internal.text;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.List;
import java.util.Map;

/** Tells the format of a text, and hands the text to its reader. */
public final class Formats {
  private Formats() {}

  public static Map<Resource, Limit> parse(String text) {
    UserText.requireReadable(text);
    List<String> lines =
        UserText.withPlainSpaces(UserText.withoutByteOrderMark(text)).lines().toList();
    try {
      // Entries come first, so that no other format can change what they mean.
      return new Entries(lines).readAll(lines);
    } catch (IllegalArgumentException notEntries) {
      if (Text.anyStarts(lines, SystemdUnit.SIGN)) {
        return new SystemdUnit().readAll(lines);
      } else if (Text.anyStarts(lines, ProcLimits.SIGN)) {
        return new ProcLimits().readAll(lines);
      } else if (Text.anyStarts(lines, ComposeUlimits.SIGN)) {
        return new ComposeUlimits().readAll(lines);
      }
      new RefusedFormats().readAll(lines);
      throw notEntries;
    }
  }
}
