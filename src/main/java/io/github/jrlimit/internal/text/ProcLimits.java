package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.math.BigInteger;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the rows of /proc/PID/limits, and skips the prompts and prose that came with them. */
final class ProcLimits extends LineReader {
  static final Pattern SIGN = Pattern.compile("[> ]*+Max ");
  private static final Pattern ROW =
      Pattern.compile(SIGN + "(.{1,20}?) ([\"']?\\d\\S*+|unlimited) (\\S++)(| [a-z]++)");
  private static final Pattern LIKE_A_ROW = Pattern.compile("( \\d++| unlimited){2}( [a-z]++)?$");
  private static final Pattern ENTRY = Pattern.compile("([\\w -]++)[=:][ \"'-]*+(\\d|unl|inf)");

  /** By label and unit, as the kernel writes them. */
  private static final Map<String, Resource> RESOURCES =
      Map.ofEntries(
          Map.entry("address space bytes", Resource.AS),
          Map.entry("core file size bytes", Resource.CORE),
          Map.entry("cpu time seconds", Resource.CPU),
          Map.entry("data size bytes", Resource.DATA),
          Map.entry("file size bytes", Resource.FSIZE),
          Map.entry("locked memory bytes", Resource.MEMLOCK),
          Map.entry("open files files", Resource.NOFILE),
          Map.entry("processes processes", Resource.NPROC),
          Map.entry("resident set bytes", Resource.RSS),
          Map.entry("stack size bytes", Resource.STACK),
          Map.entry("file locks locks", Resource.LOCKS),
          Map.entry("msgqueue size bytes", Resource.MSGQUEUE),
          Map.entry("nice priority", Resource.NICE),
          Map.entry("realtime priority", Resource.RTPRIO),
          Map.entry("realtime timeout us", Resource.RTTIME),
          Map.entry("pending signals signals", Resource.SIGPENDING));

  @Override
  void read(String line) {
    String text = Text.content(line).replaceAll(" ++", " ");
    Matcher row = ROW.matcher(text);
    Matcher entry = ENTRY.matcher(text);
    Resource resource = row.matches() ? RESOURCES.get(row.group(1) + row.group(4)) : null;
    if (resource != null) {
      add(resource, bound(row.group(2)) + ":" + bound(row.group(3)));
    } else if (Text.starts(text, SIGN)
        || LIKE_A_ROW.matcher(text).find()
        || (entry.lookingAt() && ResourceNames.resembles(entry.group(1).strip()))) {
      throw Text.refusal(text, "is no row of /proc/PID/limits; write each as the kernel does");
    }
  }

  /** The kernel's values are unsigned. Those beyond a long read as the largest, as in get. */
  private static String bound(String column) {
    String value = UserText.unquote(column);
    boolean huge = value.matches("\\d{19,20}") && new BigInteger(value).bitLength() == Long.SIZE;
    return huge ? Long.toString(Long.MAX_VALUE) : value;
  }
}
