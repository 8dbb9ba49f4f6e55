package io.github.jrlimit.internal.launch;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How one kernel's exec treats a file that starts with {@code #!}. */
public final class ScriptRules {
  /** As in "#! /bin/sh -e": binfmt_script.c in Linux, and imgact_shell.c in FreeBSD. */
  private static final Pattern USUAL_FIRST_LINE =
      Pattern.compile("#![ \t]*(?<interpreter>[^ \t\n\0]+)");

  /** What exec does where a script's interpreter is a script in turn. */
  public enum Nesting {
    ALLOWED,
    REFUSED
  }

  private final Pattern firstLine;
  private final Nesting nesting;

  public ScriptRules(Nesting nesting) {
    this(USUAL_FIRST_LINE, nesting);
  }

  /** The pattern matches the start of a script, and has a group named "interpreter". */
  public ScriptRules(Pattern firstLine, Nesting nesting) {
    this.firstLine = firstLine;
    this.nesting = nesting;
  }

  /** The interpreter that the start of a file names; empty if the kernel finds none there. */
  Optional<String> interpreter(String head) {
    Matcher line = firstLine.matcher(head);
    return line.lookingAt() ? Optional.of(line.group("interpreter")) : Optional.empty();
  }

  boolean allowsNesting() {
    return nesting == Nesting.ALLOWED;
  }
}
