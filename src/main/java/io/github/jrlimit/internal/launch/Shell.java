package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.text.Ulimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A shell that runs {@code ulimit} and then {@code exec}. Its script holds only numbers and fixed
 * words: the user's text arrives as arguments and variables, which it never evaluates.
 */
public enum Shell implements Launcher {
  DASH("/bin/dash", Ulimit.DASH),
  BUSYBOX("/bin/busybox", Ulimit.BUSYBOX),
  BASH("/bin/bash", Ulimit.BASH),
  /** Where bash is there only under this name, as on NixOS. */
  BASH_AS_SH("/bin/sh", Ulimit.BASH),
  FREEBSD_SH("/bin/sh", Ulimit.FREEBSD_SH);

  /** These bind the shell itself, so they are set last. */
  private static final Set<Resource> SET_LAST = Set.of(Resource.AS, Resource.DATA, Resource.STACK);

  /** Enough memory for a shell to expand the most arguments that exec takes. */
  private static final long AMPLE_MEMORY = 128 << 20;

  /** For each shell that has been tried, whether it passes on a name such as {@code app.mode}. */
  private static final Map<Shell, Boolean> PASSES_ANY_NAME = new ConcurrentHashMap<>();

  private final String path;
  private final Ulimit ulimit;

  /**
   * The end of a script, and the two words that it finds in $0 and $1.
   *
   * @param zero what the line needs in $0: the name for the program, a folder to search, or just
   *     the usual name of the shell
   * @param program the word that exec gets first
   */
  private record Exec(String line, String zero, String program) {}

  Shell(String path, Ulimit ulimit) {
    this.path = path;
    this.ulimit = ulimit;
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public String product() {
    return switch (this) {
      case DASH -> "dash";
      case BUSYBOX -> "BusyBox";
      case BASH, BASH_AS_SH -> "bash";
      case FREEBSD_SH -> "FreeBSD's sh";
    };
  }

  @Override
  public Command command(Program program, Map<Resource, Limit> limits, Spawner spawner)
      throws IOException {
    Environment environment = program.environment();
    List<String> lines = ulimitLines(limits);
    requireToPass(environment, spawner);
    Exec exec = exec(program);
    lines.add(exec.line());
    String script =
        ShellVariables.restoringCommands(environment) + String.join(" || exit 1; ", lines);

    List<String> arguments = argumentsToRun(script);
    arguments.add(exec.zero());
    arguments.add(exec.program());
    arguments.addAll(program.arguments());
    return Command.of(path, arguments, ShellVariables.forShell(environment), program.directory());
  }

  /** A shell still allocates once its limits are set, so little memory is never safe for it. */
  @Override
  public boolean mayFailUnder(Resource resource, Limit limit) {
    boolean boundsHeap = resource == Resource.AS || resource == Resource.DATA;
    return boundsHeap && limit.soft().orElse(Long.MAX_VALUE) < AMPLE_MEMORY;
  }

  @Override
  public Optional<Limit> stepTowards(Limit limit) {
    return Optional.of(new Limit(limit.hard(), limit.hard()));
  }

  private List<String> argumentsToRun(String script) {
    List<String> options =
        switch (this) {
          case DASH, FREEBSD_SH -> List.of();
          case BUSYBOX -> List.of("ash");
          // With these it reads no start-up file, and imports no function.
          case BASH, BASH_AS_SH -> List.of("--norc", "-p");
        };
    List<String> arguments = new ArrayList<>(options);
    arguments.add("-c");
    arguments.add(script);
    return arguments;
  }

  private List<String> ulimitLines(Map<Resource, Limit> limits) throws IOException {
    List<String> lines = new ArrayList<>();
    if (this == BASH_AS_SH) {
      lines.add("set +o posix"); // In that mode its blocks are half the size.
    }
    List<String> lastLines = new ArrayList<>();
    for (Map.Entry<Resource, Limit> entry : limits.entrySet()) {
      Resource resource = entry.getKey();
      Limit limit = entry.getValue();
      requireExact(resource, limit.soft());
      requireExact(resource, limit.hard());
      List<String> target = SET_LAST.contains(resource) ? lastLines : lines;
      // Both first, as a hard limit alone cannot go below the soft one.
      target.add(ulimit.both(resource, limit.hard()));
      target.add(ulimit.soft(resource, limit.soft()));
    }
    lines.addAll(lastLines);
    return lines;
  }

  private void requireExact(Resource resource, OptionalLong bound) throws IOException {
    if (ulimit.letter(resource).isEmpty()) {
      throw new IOException("it cannot set " + resource + "; leave that limit out");
    }
    long unit = ulimit.unit(resource);
    if (bound.isPresent() && bound.getAsLong() % unit != 0) {
      long multiple = Math.max(unit, bound.getAsLong() / unit * unit);
      throw new IOException(
          "it sets %s in units of %s bytes, so not to %s; write a multiple, such as %s"
              .formatted(resource, unit, bound.getAsLong(), multiple));
    }
  }

  private void requireToPass(Environment environment, Spawner spawner) throws IOException {
    for (Map.Entry<String, String> variable : environment.entries()) {
      String name = variable.getKey();
      if (ShellVariables.cannotPass(name, variable.getValue())
          || (!ShellVariables.isIdentifier(name) && !passesAnyName(spawner))) {
        throw new IOException(
            "it would drop or change the variable " + name + "; take that out of the environment");
      }
    }
  }

  /** Builds of one shell differ in this, so it is tried once, when it first matters. */
  private boolean passesAnyName(Spawner spawner) throws IOException {
    if (!PASSES_ANY_NAME.containsKey(this)) {
      Environment sample = Environment.of(Map.of("a.b", "kept"));
      Command env = Command.of(path, argumentsToRun("exec /usr/bin/env"), sample, Optional.empty());
      PASSES_ANY_NAME.put(this, spawner.runToEnd(env).output().contains("a.b=kept"));
    }
    return PASSES_ANY_NAME.get(this);
  }

  /** The program must be the file that the JDK would run, and must see its name as it was given. */
  private Exec exec(Program program) throws IOException {
    boolean givesPathAndName =
        switch (this) {
          case BASH, BASH_AS_SH -> program.isPathCertain();
          case BUSYBOX -> true; // It must not search, as it may prefer a command of its own.
          case DASH, FREEBSD_SH -> false; // Their exec has no option for the name.
        };
    if (givesPathAndName) {
      return new Exec("exec -a \"$0\" -- \"$@\"", program.name(), program.path());
    }
    // Some releases read a leading "-" as an option of exec, and a "%" in PATH as an option there.
    boolean isSearchedFor = !program.name().contains("/");
    if (program.name().startsWith("-") || (isSearchedFor && program.likelyPath().contains("%"))) {
      throw new IOException("it may misread the program's name; give its absolute path");
    }
    if (program.environment().get("PATH").isPresent()) {
      return new Exec("exec \"$@\"", path, program.wordForExec());
    }
    // Not exported, so it steers the search and the program still gets no PATH.
    return new Exec("PATH=$0 && exec \"$@\"", folderOf(program.path()), program.name());
  }

  private static String folderOf(String file) {
    int lastSlash = file.lastIndexOf('/');
    return lastSlash == 0 ? "/" : file.substring(0, lastSlash);
  }
}
