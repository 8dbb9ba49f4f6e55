package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Spellings;
import io.github.jrlimit.internal.base.UserText;
import io.github.jrlimit.internal.text.LimitText;
import io.github.jrlimit.internal.text.ResourceNames;
import java.util.List;

/**
 * A name and a value, as in {@code nofile=1024:4096}. Neither has been checked.
 *
 * @param value the empty string if the line gives none
 * @param underHeader whether it stands below {@code [Service]} or the like
 */
record Entry(Line line, String name, String value, boolean underHeader) {
  private static final String LIMIT_PREFIX = "Limit";

  /** Whether the name is that of a resource. Under a header, only systemd's form counts. */
  boolean namesLimit() {
    return Spellings.find(name).isPresent() && (!underHeader || hasLimitPrefix());
  }

  boolean hasLimitPrefix() {
    return name.regionMatches(true, 0, LIMIT_PREFIX, 0, LIMIT_PREFIX.length());
  }

  /** Whether it has the shape of a limit, whatever its name: {@code stak=8 MiB}. */
  boolean hasShapeOfLimit() {
    boolean isOneWord = name.matches("[A-Za-z][\\w.-]*+");
    boolean isNearName = name.matches("\\P{Punct}++") && ResourceNames.resembles(name);
    List<String> words = List.of(UserText.unquote(value).split(" ", -1));
    return !underHeader
        && (isOneWord || isNearName)
        && words.size() <= 2
        && LimitText.startsLikeValue(words.getFirst());
  }

  Resource resource() {
    return line.resource(name);
  }
}
