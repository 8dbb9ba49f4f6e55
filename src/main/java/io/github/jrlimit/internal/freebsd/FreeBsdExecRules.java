package io.github.jrlimit.internal.freebsd;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.launch.Command;
import io.github.jrlimit.internal.launch.Environment;
import io.github.jrlimit.internal.launch.ExecRules;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.ProcessView;
import io.github.jrlimit.internal.launch.Program;
import io.github.jrlimit.internal.launch.ScriptRules;
import io.github.jrlimit.internal.launch.Shell;
import io.github.jrlimit.internal.launch.Stage;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** How FreeBSD starts a child under limits. Its exec is in sys/kern/kern_exec.c. */
final class FreeBsdExecRules implements ExecRules {
  /** The launcher's first arguments are "-c" and its script, which no program is likely to have. */
  private static final int OWN_ARGUMENTS = 2;

  private FreeBsdExecRules() {}

  static ExecRules create() {
    return new FreeBsdExecRules();
  }

  @Override
  public List<Launcher> launchers(Environment environment) {
    return List.of(Shell.FREEBSD_SH);
  }

  @Override
  public ScriptRules scripts() {
    return new ScriptRules(ScriptRules.Nesting.REFUSED);
  }

  @Override
  public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
    Limit processes = limits.getOrDefault(Resource.NPROC, Limit.UNLIMITED);
    if (processes.soft().equals(OptionalLong.of(0))) {
      return Optional.of("FreeBSD turns an NPROC limit of 0 into 1; write 1, which allows no fork");
    }
    return Optional.empty();
  }

  @Override
  public Supplier<Stage> watch(ProcessHandle child, Command command, Program program) {
    return () -> stage(ProcessView.of(child), command, program);
  }

  /**
   * The file comes from kern.proc.pathname, and is whole. The arguments come from kern.proc.args a
   * moment later. During an exec they may be empty or torn, so their being unlike the launcher's
   * proves nothing.
   */
  private static Stage stage(ProcessView child, Command command, Program program) {
    if (child.file().isEmpty() || child.arguments().isEmpty()) {
      return child.hasChangedUser() ? Stage.PROGRAM : Stage.UNKNOWN;
    }
    List<String> arguments = child.arguments().get();
    if (areLaunchers(arguments, command, program) || child.isStillTheJdk()) {
      return Stage.LAUNCHER;
    }
    // A script, or a command for sh, runs in the same file as the launcher.
    if (isOtherFile(child.file().get(), command.markedPath()) || arePrograms(arguments, program)) {
      return Stage.PROGRAM;
    }
    return Stage.UNKNOWN;
  }

  /** Only the start is compared, as the JDK stops at the first argument that is empty. */
  private static boolean areLaunchers(List<String> arguments, Command command, Program program) {
    List<String> start = command.arguments().subList(0, OWN_ARGUMENTS);
    return arguments.size() >= OWN_ARGUMENTS
        && arguments.subList(0, OWN_ARGUMENTS).equals(start)
        && !arguments.equals(program.arguments());
  }

  /** For a script, the kernel puts the interpreter's option and the script's path first. */
  private static boolean arePrograms(List<String> arguments, Program program) {
    int added = arguments.size() - program.arguments().size();
    if (arguments.isEmpty()
        || added < 0
        || !arguments.subList(added, arguments.size()).equals(program.arguments())) {
      return false;
    }
    if (program.isScript()) {
      return added > 0 && arguments.get(added - 1).endsWith(program.name());
    }
    return added == 0;
  }

  /** The kernel gives the path with its links resolved. */
  private static boolean isOtherFile(String file, String launcher) {
    try {
      return !file.equals(new File(launcher).getCanonicalPath());
    } catch (IOException cannotTell) {
      return false;
    }
  }
}
