package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a systemd unit, a drop-in or system.conf, or lines cut from one. */
final class SystemdUnit extends LineReader {
  static final Pattern SIGN =
      Pattern.compile(
          "\\[(Unit|Install|Service|Socket|Mount|Swap|Manager)]|(Default)?Limit\\w++ *+=[^=]*+$");
  // A section and a key, joined, in which systemd finds a limit.
  private static final Pattern PLACED =
      Pattern.compile("(\\[(Service|Socket|Mount|Swap)]|(\\[Manager])?Default)?(?i:Limit)");
  private static final Pattern SETTING = Pattern.compile("[A-Z]++[a-z]\\w*+ *+=|$");
  private static final Pattern NICE_VALUE = Pattern.compile("(?<![^: ])([+-]1?\\d|-20)(?![^: ])");
  // systemd's own keys that would pass for the names nice and openfiles.
  private static final Set<String> LOOKALIKES = Set.of("Nice", "OpenFile");

  private final StringBuilder joined = new StringBuilder();
  private boolean spaceAfterBackslash;
  private String section = "";
  private String owner = "";

  /** Joins a line that ends in a backslash with the next that is no comment. */
  @Override
  void read(String line) {
    String text = line.strip();
    if (text.startsWith("#") || text.startsWith(";")) {
      return;
    }
    if (spaceAfterBackslash && Text.starts(text, SIGN)) {
      throw Text.refusal(text, "follows a \\ that a space undoes; write no space after it");
    }
    boolean continued = text.replace("\\\\", "").endsWith("\\");
    spaceAfterBackslash = continued && line.endsWith(" ");
    joined.append(continued ? text.substring(0, text.length() - 1) + " " : text);
    if (!continued) {
      finish();
    }
  }

  @Override
  void finish() {
    String text = Text.content(joined.toString());
    joined.setLength(0);
    if (text.matches("\\[[^]]++]")) {
      if (section.isEmpty() && !limits.isEmpty()) {
        throw Text.refusal(text, "follows limits that are in no section; write it above them");
      }
      section = text;
    } else if (section.isEmpty() ? !Text.starts(text, SETTING) : text.startsWith("[")) {
      // Under a header, systemd skips stray lines. Under none, one may be an entry gone wrong.
      throw Text.refusal(text, "is no line of a systemd unit; write Key=value or [Section]");
    } else if (!text.startsWith("X-") && !section.startsWith("[X-")) {
      String[] sides = text.split("=", 2);
      String key = sides[0].strip();
      if (!LOOKALIKES.contains(key)
          && Stream.of(key.split(" |--")).anyMatch(ResourceNames::resembles)) {
        assign(key, sides);
      }
    }
  }

  private void assign(String key, String[] sides) {
    if (sides.length < 2 || !Text.starts(section + key, PLACED)) {
      throw Text.refusal(
          key, "sets no limit; write Limit...= under [Service], DefaultLimit...= under [Manager]");
    }
    // What stands before "Limit" tells a service from its socket, and both from the manager.
    String name = key.replaceFirst("^Default", "");
    String place = section + key.substring(0, key.length() - name.length());
    if (!limits.isEmpty() && !place.equals(owner)) {
      throw Text.refusal(key, "is not in the section of the limits above; write those of one unit");
    }
    owner = place;
    Resource resource = Resource.parse(name);
    String value = UserText.unquote(sides[1]);
    if (resource == Resource.NICE) {
      value = NICE_VALUE.matcher(value).replaceAll(n -> "" + (20 - Integer.parseInt(n.group())));
    }
    if (!value.isEmpty()) {
      limits.put(resource, LimitText.parse(resource, value));
    }
  }
}
