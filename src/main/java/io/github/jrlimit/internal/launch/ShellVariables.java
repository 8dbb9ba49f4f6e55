package io.github.jrlimit.internal.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What shells do to an environment that passes through them, and how most of it is undone. A
 * variable that a shell would disturb travels under another name, and the script puts it back.
 */
final class ShellVariables {
  private static final String RENAMED = "JRLIMIT_CARRIED_";

  /** A shell resets these as it starts, or warns of them. */
  private static final Set<String> RESET = Set.of("IFS", "OLDPWD", "PS1", "PS2", "PS4", "LC_ALL");

  /** A shell computes these, or they change how it behaves. No script can put them back. */
  private static final Set<String> RESERVED =
      Set.of(
          "BASH",
          "BASHOPTS",
          "BASHPID",
          "BASH_ARGV0",
          "BASH_COMMAND",
          "BASH_COMPAT",
          "BASH_EXECUTION_STRING",
          "BASH_SUBSHELL",
          "BASH_VERSINFO",
          "BASH_VERSION",
          "BASH_XTRACEFD",
          "COMP_WORDBREAKS",
          "EPOCHREALTIME",
          "EPOCHSECONDS",
          "FUNCNAME",
          "HISTCMD",
          "LINENO",
          "OPTERR",
          "OPTIND",
          "POSIXLY_CORRECT",
          "POSIX_PEDANTIC",
          "PPID",
          "RANDOM",
          "SECONDS",
          "SHELLOPTS",
          "SRANDOM");

  private ShellVariables() {}

  /** Whether the variable cannot get through every shell unchanged and without a warning. */
  static boolean cannotPass(String name, String value) {
    if (RESERVED.contains(name) || name.startsWith(RENAMED)) {
      return true;
    }
    if (name.equals("SHLVL")) {
      return value.chars().filter(ShellVariables::isDigit).count()
          >= 3; // bash warns of a deep one.
    }
    return needsRenaming(name) && Environment.isGarbled(value); // Renaming would lose its bytes.
  }

  /** Whether a shell could have a variable of this name, as it cannot of {@code app.mode}. */
  static boolean isIdentifier(String name) {
    return !name.isEmpty()
        && !isDigit(name.charAt(0))
        && name.chars().allMatch(c -> isLetter(c) || isDigit(c) || c == '_');
  }

  /** The environment to start the shell with. */
  static Environment forShell(Environment environment) {
    return environment.renaming(namesToRename(environment), name -> RENAMED + name);
  }

  /** The start of a script, which turns the result of {@link #forShell} back into its argument. */
  static String restoringCommands(Environment environment) {
    StringBuilder script = new StringBuilder();
    if (environment.get("PATH").isEmpty()) {
      script.append("unset PATH; "); // BusyBox would export a PATH of its own.
    }
    for (String name : namesToRename(environment)) {
      // Standard error is closed for the warning of a locale that is not installed.
      script.append(
          "{ export %1$s=\"$%2$s\"; } 2>&-; unset %2$s; ".formatted(name, RENAMED + name));
    }
    return script.toString();
  }

  private static List<String> namesToRename(Environment environment) {
    List<String> names = new ArrayList<>();
    for (Map.Entry<String, String> variable : environment.entries()) {
      if (needsRenaming(variable.getKey())) {
        names.add(variable.getKey());
      }
    }
    return names;
  }

  /** These names become part of a script, so each must be an identifier. */
  private static boolean needsRenaming(String name) {
    boolean isForLoader = name.startsWith("LD_") || name.startsWith("DYLD_");
    return RESET.contains(name) || (isForLoader && isIdentifier(name));
  }

  private static boolean isLetter(int c) {
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
