package io.github.jrlimit.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The names by which tools know each resource. A constant has the name of its resource, and then
 * the name in FreeBSD's login.conf(5), or in csh(1) for a resource that only Linux has, and then
 * any others.
 */
public enum Spellings {
  AS("vmemoryuse", "vmem"),
  CORE("coredumpsize"),
  CPU("cputime"),
  DATA("datasize"),
  FSIZE("filesize"),
  MEMLOCK("memorylocked"),
  NOFILE("openfiles", "descriptors"),
  NPROC("maxproc"),
  RSS("memoryuse"),
  STACK("stacksize"),
  KQUEUES("kqueues"),
  NPTS("pseudoterminals"),
  PIPEBUF("pipebuf"),
  SBSIZE("sbsize"),
  SWAP("swapuse", "swapsize"),
  UMTXP("umtxp"),
  LOCKS("maxlocks"),
  MSGQUEUE("maxmessage"),
  NICE("maxnice"),
  RTPRIO("maxrtprio"),
  RTTIME("maxrttime"),
  SIGPENDING("maxsignal");

  /** What C and systemd write before a name, in lower case. */
  private static final List<String> PREFIXES = List.of("rlimit_", "limit");

  private static final int MAX_TYPOS = 2;

  private final String lowerCase = name().toLowerCase(Locale.ROOT);
  private final String loginConf;

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  private final List<String> others;

  Spellings(String loginConf, String... others) {
    this.loginConf = loginConf;
    this.others = List.of(others);
  }

  /** The name that Docker, prlimit and limits.conf use. */
  public String lowerCase() {
    return lowerCase;
  }

  public String loginConf() {
    return loginConf;
  }

  /** Finds a name in any case, with or without a prefix. */
  public static Optional<Spellings> find(String name) {
    String bare = bare(name);
    for (Spellings row : values()) {
      if (row.lowerCase.equals(bare) || row.loginConf.equals(bare) || row.others.contains(bare)) {
        return Optional.of(row);
      }
    }
    return Optional.empty();
  }

  /** Like {@link #find}, for a user's text. An unknown name is refused, with a hint. */
  public static Spellings parse(String text) {
    String name = UserText.clean(text);
    Optional<Spellings> found = find(name);
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "unknown resource " + UserText.quote(name) + ": " + hint(bare(name)));
    }
    return found.get();
  }

  /** Every name of every resource, in lower case and with no prefix. */
  public static List<String> allNames() {
    List<String> names = new ArrayList<>();
    for (Spellings row : values()) {
      names.add(row.lowerCase);
      names.add(row.loginConf);
      names.addAll(row.others);
    }
    return names;
  }

  private static String bare(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String prefix : PREFIXES) {
      if (lower.startsWith(prefix)) {
        return lower.substring(prefix.length());
      }
    }
    return lower;
  }

  private static String hint(String unknown) {
    // With more than half of it wrong, a short word would be near to anything.
    int maxTypos = Math.min(MAX_TYPOS, unknown.length() / 2);
    Optional<String> nearest = Typos.nearest(unknown, allNames(), maxTypos);
    if (nearest.isPresent()) {
      return "did you mean " + nearest.get() + "?";
    }
    List<String> names = new ArrayList<>();
    for (Spellings row : values()) {
      names.add(row.lowerCase);
    }
    return "write one of " + String.join(", ", names);
  }
}
