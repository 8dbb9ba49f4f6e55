package io.github.jrlimit.internal.text;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Spellings;
import io.github.jrlimit.internal.base.Typos;
import java.util.List;
import java.util.Locale;

/** Looks up the {@link Spellings} of a resource, and tells a word that is nearly one of them. */
public final class ResourceNames {
  /** {@code limitfiles}, {@code --default-ulimit} or {@code rlimit_files} */
  private static final String LIMIT_WORD = "(?:--)?(?:default-?)?[ru]?limit.*";

  private ResourceNames() {}

  /** The name that Docker, prlimit and limits.conf use. */
  public static String lowerCase(Resource resource) {
    return spellings(resource).lowerCase();
  }

  /** The name in FreeBSD's login.conf; for a resource of Linux alone, the name in csh. */
  public static String loginConf(Resource resource) {
    return spellings(resource).loginConf();
  }

  /** Whether a word names a limit, or nearly does, and so must not be skipped. */
  public static boolean resembles(String word) {
    String given = word.toLowerCase(Locale.ROOT);
    // A bare name gets one typo only, or systemd's Slice would pass for nice.
    return given.matches(LIMIT_WORD)
        || isNear(given, "", 1)
        || isNear(given, "limit", 2)
        || isNear(given, "defaultlimit", 2);
  }

  private static boolean isNear(String given, String prefix, int maxTypos) {
    List<String> names = Spellings.allNames().stream().map(name -> prefix + name).toList();
    return Typos.nearest(given, names, maxTypos).isPresent();
  }

  private static Spellings spellings(Resource resource) {
    return switch (resource) { // No default: a new resource must not compile until it has names.
      case AS -> Spellings.AS;
      case CORE -> Spellings.CORE;
      case CPU -> Spellings.CPU;
      case DATA -> Spellings.DATA;
      case FSIZE -> Spellings.FSIZE;
      case MEMLOCK -> Spellings.MEMLOCK;
      case NOFILE -> Spellings.NOFILE;
      case NPROC -> Spellings.NPROC;
      case RSS -> Spellings.RSS;
      case STACK -> Spellings.STACK;
      case KQUEUES -> Spellings.KQUEUES;
      case NPTS -> Spellings.NPTS;
      case PIPEBUF -> Spellings.PIPEBUF;
      case SBSIZE -> Spellings.SBSIZE;
      case SWAP -> Spellings.SWAP;
      case UMTXP -> Spellings.UMTXP;
      case LOCKS -> Spellings.LOCKS;
      case MSGQUEUE -> Spellings.MSGQUEUE;
      case NICE -> Spellings.NICE;
      case RTPRIO -> Spellings.RTPRIO;
      case RTTIME -> Spellings.RTTIME;
      case SIGPENDING -> Spellings.SIGPENDING;
    };
  }
}
