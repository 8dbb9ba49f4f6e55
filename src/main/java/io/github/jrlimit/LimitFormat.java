package io.github.jrlimit;

import io.github.jrlimit.internal.text.LimitText;
import io.github.jrlimit.internal.text.formats.FormatDetector;
import io.github.jrlimit.internal.text.formats.Line;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Limits as text, the way that people write them in systemd units, Docker flags and properties
 * files. A spelling that tools read differently is refused with one that works, never guessed at.
 *
 * <p>This class makes no native call, works on any system and ignores the locale. It refuses text
 * of more than 65,536 characters.
 */
public final class LimitFormat {
  private LimitFormat() {}

  /**
   * Reads one limit: {@code soft:hard}, or one value for both.
   *
   * <ul>
   *   <li>Unlimited is {@code unlimited}, {@code infinity}, {@code inf} or {@code -1}.
   *   <li>A size is in bytes, or in powers of 1024: {@code 4096}, {@code 8M}, {@code 8 MiB}, {@code
   *       1.5G}.
   *   <li>A time is in the resource's unit, or has its own, and is rounded up: {@code 90}, {@code
   *       5m}, {@code 1h30min}, {@code 100ms}.
   *   <li>A count or priority is a whole number: {@code 1024}, {@code 65_536}.
   *   <li>NICE is 20 minus the nice value. A number with a sign, {@code -1} too, is refused for it,
   *       as systemd takes that for a nice value. {@link #parseAll} does read it, as a nice value,
   *       after {@code LimitNICE=}.
   * </ul>
   *
   * @param resource the resource, which decides the units
   * @param value the text, such as {@code 8M:unlimited}
   * @return the limit
   * @throws IllegalArgumentException if the text is wrong or ambiguous
   */
  public static Limit parse(Resource resource, String value) {
    return LimitText.parse(Objects.requireNonNull(resource, "resource"), value);
  }

  /**
   * Reads several limits, and tells the format from the text. Names are as for {@link
   * Resource#parse} and values as for {@link #parse}.
   *
   * <ul>
   *   <li>{@code name=value} entries, parted by lines, commas or spaces. Each may start with {@code
   *       --}, {@code --ulimit} or {@code --default-ulimit}, and {@code #} starts a comment.
   *   <li>A systemd unit, drop-in or {@code system.conf}, where the last of a repeated key wins.
   *       Spellings that systemd ignores are read too, so this does not validate a unit.
   *   <li>A Quadlet unit, whose {@code Ulimit=} overrules {@code [Service]} for that resource.
   *   <li>The output of {@code systemctl show}, with both keys of each limit, such as {@code
   *       LimitNOFILE} and {@code LimitNOFILESoft}.
   *   <li>One {@code ulimits:} block of a Compose file.
   *   <li>{@code /proc/PID/limits}, also among prompts and prose.
   * </ul>
   *
   * <p>A line that states a limit is read or refused. It is not skipped for having marks around it,
   * such as a bullet or backticks.
   *
   * @param text the text, such as {@code nofile=1024:4096, core=0}
   * @return an unmodifiable map, in enum order
   * @throws IllegalArgumentException if a limit is misspelt, wrong, ambiguous or contradicted, or
   *     the text has another format, such as limits.conf; the message gives the line number
   */
  public static Map<Resource, Limit> parseAll(String text) {
    List<Line> lines = Line.split(text);
    return Collections.unmodifiableMap(FormatDetector.detect(lines).read(lines));
  }

  /**
   * Writes a limit so that {@link #parse} reads it back exactly. Each value gets the unit that
   * makes it shortest, and equal values are written once.
   *
   * @param resource the resource, which decides the units
   * @param limit the limit
   * @return the text, such as {@code 8M:unlimited}
   */
  public static String format(Resource resource, Limit limit) {
    return LimitText.format(Objects.requireNonNull(resource, "resource"), limit);
  }
}
