package io.github.jrlimit.internal.macos;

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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** How macOS starts a child under limits. Its exec is in bsd/kern/kern_exec.c. */
final class MacExecRules implements ExecRules {
  /** As in "#!/bin/sh#note". The line ends at a "#" too, and must end within 512 bytes. */
  private static final Pattern FIRST_LINE =
      Pattern.compile("#!(?=[^#\n]{0,509}[#\n])[ \t]*(?<interpreter>[^ \t#\n\0]+)");

  private MacExecRules() {}

  static ExecRules create() {
    return new MacExecRules();
  }

  /** Not /bin/sh, which can be set to be any of three shells, with different units. */
  @Override
  public List<Launcher> launchers(Environment environment) {
    return List.of(Shell.BASH);
  }

  @Override
  public ScriptRules scripts() {
    return new ScriptRules(FIRST_LINE, ScriptRules.Nesting.REFUSED);
  }

  @Override
  public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
    boolean hasBoth = limits.containsKey(Resource.AS) && limits.containsKey(Resource.RSS);
    if (hasBoth && !limits.get(Resource.AS).equals(limits.get(Resource.RSS))) {
      return Optional.of(
          "AS and RSS are one limit on macOS, but differ here; give only one of them");
    }
    return Optional.empty();
  }

  @Override
  public Optional<String> riskOfRefusal(Resource resource) {
    return switch (resource) {
      case AS, DATA, RSS, STACK ->
          Optional.of("macOS refuses a limit below what is already mapped; ask for more");
      case CORE, CPU, FSIZE, MEMLOCK, NOFILE, NPROC -> Optional.empty();
      // macOS has none of these.
      case KQUEUES,
          LOCKS,
          MSGQUEUE,
          NICE,
          NPTS,
          PIPEBUF,
          RTPRIO,
          RTTIME,
          SBSIZE,
          SIGPENDING,
          SWAP,
          UMTXP ->
          Optional.empty();
    };
  }

  @Override
  public Supplier<Stage> watch(ProcessHandle child, Command command, Program program) {
    return () -> stage(ProcessView.of(child), command);
  }

  /**
   * The file is the path just as exec was given it (exec_save_path), so the launcher's is marked.
   * The arguments are of no use: the JDK gives none at all if one of them is empty.
   */
  private static Stage stage(ProcessView child, Command command) {
    if (child.file().isEmpty()) {
      // The kernel withholds it during an exec, and from any other user.
      return child.hasChangedUser() ? Stage.PROGRAM : Stage.UNKNOWN;
    }
    boolean isLauncher = child.file().get().equals(command.markedPath()) || child.isStillTheJdk();
    return isLauncher ? Stage.LAUNCHER : Stage.PROGRAM;
  }
}
