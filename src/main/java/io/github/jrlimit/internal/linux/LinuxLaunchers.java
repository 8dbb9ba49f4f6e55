package io.github.jrlimit.internal.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.launch.Launch;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Launchers;
import io.github.jrlimit.internal.launch.Prlimit;
import io.github.jrlimit.internal.launch.Program;
import io.github.jrlimit.internal.launch.Shell;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** How Linux starts a child under limits. */
public final class LinuxLaunchers implements Launchers {
  /** The most stack that exec leaves a program that gains privilege. */
  private static final long SECURE_STACK = 8 << 20;

  private final ProcFs proc;

  private LinuxLaunchers(ProcFs proc) {
    this.proc = proc;
  }

  static Launchers of(ProcFs proc) {
    return new LinuxLaunchers(proc);
  }

  /** A shell can be kept from the loader's variables that are meant for the child. */
  @Override
  public List<Launcher> candidates(Map<String, String> environment) {
    Launcher prlimit = new File(Prlimit.USR_BIN.path()).exists() ? Prlimit.USR_BIN : Prlimit.BIN;
    Launcher bash = new File(Shell.BASH.path()).exists() ? Shell.BASH : Shell.BASH_AS_SH;
    return environment.keySet().stream()
            .anyMatch(
                name ->
                    name.startsWith("LD_")
                        && !Objects.equals(environment.get(name), System.getenv(name)))
        ? List.of(Shell.DASH, Shell.BUSYBOX, bash, prlimit)
        : List.of(prlimit, Shell.DASH, Shell.BUSYBOX, bash);
  }

  @Override
  public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
    if (!limits.containsKey(Resource.STACK)) {
      return Optional.empty();
    }
    long stack = limits.get(Resource.STACK).soft().orElse(Long.MAX_VALUE);
    long room = Math.min(stack, Math.max(stack / 4, 128 << 10));
    long bytes = bytesForExec(program);
    if (bytes > room) {
      return Optional.of(
          "a STACK of %s has room for %s bytes of arguments and variables, not %s; ask for more"
              .formatted(stack, room, bytes));
    }
    return stack > SECURE_STACK && changesOwner(program.binary())
        ? Optional.of(
            "Linux may cut the STACK of a set-uid or set-gid program to 8 MiB; ask for no more")
        : Optional.empty();
  }

  /** Each string with its NUL and pointer, and some room for what exec and a shell add. */
  private static long bytesForExec(Program program) {
    Stream<String> variables = program.environment().entrySet().stream().map(Object::toString);
    return 1024
        + 3L * program.binary().getAbsolutePath().length()
        + Stream.concat(program.command().stream(), variables)
            .mapToLong(text -> text.getBytes(UTF_8).length + 1 + Long.BYTES)
            .sum();
  }

  private boolean changesOwner(File file) {
    Status status = Status.read(proc.folder(Pid.SELF));
    if (status.noNewPrivileges()) {
      return false;
    }
    try {
      Map<String, Object> unix = Files.readAttributes(file.toPath(), "unix:mode,uid,gid");
      int mode = (int) unix.get("mode");
      return ((mode & 04000) != 0
              && !status.realUid().equals(OptionalLong.of((int) unix.get("uid"))))
          || ((mode & 02010) == 02010
              && !status.realGid().equals(OptionalLong.of((int) unix.get("gid"))));
    } catch (IOException | InvalidPathException unknown) {
      return false;
    }
  }

  @Override
  public boolean nestsScripts() {
    return true;
  }

  @Override
  public Supplier<Stage> watch(ProcessHandle child, Launch launch) {
    Pid pid = Pid.ofOther(child);
    Optional<File> file = new ProcessFolder(proc, pid).file("cmdline");
    return () ->
        file.flatMap(KernelFiles::read).map(line -> stage(pid, line, launch)).orElse(Stage.UNSEEN);
  }

  /** The program's arguments may hold the mark too, but they are fewer than the launcher's. */
  private Stage stage(Pid pid, String line, Launch launch) {
    boolean isLauncher =
        line.isEmpty() // During an exec, or once the first thread has exited.
            ? !firstThreadHasLeftOthers(pid)
            : line.contains(launch.mark)
                && line.split("\0", -1).length > launch.builder.command().size();
    return isLauncher ? Stage.LAUNCHER : Stage.PROGRAM;
  }

  private boolean firstThreadHasLeftOthers(Pid pid) {
    Status status = Status.read(proc.folder(pid));
    return status.firstThreadHasExited() && status.threads().orElse(1) > 1;
  }
}
