package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** A start through one launcher, ready to go. */
public final class Launch {
  /** Cannot execute; and SIGKILL and SIGXCPU, by which a limit that was set may end it. */
  private static final Set<Integer> GOT_TO_EXEC = Set.of(126, 128 + 9, 128 + 24);

  /** With fewer descriptors, prlimit cannot report a failed exec, and exits with 1. */
  private static final OptionalLong FEW = OptionalLong.of(16);

  public final ProcessBuilder builder = new ProcessBuilder();

  /** A word that is in the child's command line until the launcher has become the program. */
  public final String mark;

  record Complaint(int status, String text) {}

  /** Fails if the launcher cannot do exactly what is asked. */
  Launch(Launcher launcher, Program program, Map<Resource, Limit> limits) throws IOException {
    if (!new File(launcher.path()).canExecute()) {
      String source = launcher instanceof Prlimit ? "util-linux" : "that shell";
      throw new IOException("it is not installed; install " + source);
    }
    // Only the differences are written, as an inherited value may not survive being a String.
    if (!System.getenv().equals(program.environment())) {
      Map<String, String> environment = builder.environment();
      environment.entrySet().retainAll(program.environment().entrySet());
      program.environment().entrySet().stream()
          .filter(variable -> !environment.entrySet().contains(variable))
          .forEach(variable -> environment.put(variable.getKey(), variable.getValue()));
    }
    builder.directory(program.executable().directory());
    this.mark = launcher.prepare(builder, program, limits);
  }

  /**
   * Has a launcher do all that it would, but then fail to execute a directory. The JVM must not try
   * a limit on itself, as a seccomp filter may answer with a kill.
   *
   * @return the launcher's complaint, if it did not get that far
   */
  static Optional<Complaint> rehearse(
      Launcher launcher, Program program, Map<Resource, Limit> limits) throws IOException {
    Map<Resource, Limit> tried = new EnumMap<>(limits);
    tried.computeIfPresent(
        Resource.NOFILE,
        (_, files) -> new Limit(Bounds.max(files.soft(), FEW), Bounds.max(files.hard(), FEW)));
    Launch trial = new Launch(launcher, program.runBy("/"), tried);
    Process process = trial.start(new ProcessBuilder().redirectErrorStream(true));
    try (InputStream output = process.getInputStream()) {
      // Not onExit, which never completes where /proc is that of another pid namespace.
      new Handover(Handover.PATIENCE, () -> Launchers.Stage.LAUNCHER, () -> false).await(process);
      String words = new String(output.readAllBytes(), Charset.defaultCharset()).strip();
      int status = process.exitValue();
      String text = "it fails to set %s, with status %s: %s".formatted(limits, status, words);
      return Optional.of(new Complaint(status, text)).filter(_ -> !GOT_TO_EXEC.contains(status));
    }
  }

  Process start(ProcessBuilder redirects) throws IOException {
    try {
      return builder
          .redirectInput(redirects.redirectInput())
          .redirectOutput(redirects.redirectOutput())
          .redirectError(redirects.redirectError())
          .redirectErrorStream(redirects.redirectErrorStream())
          .start();
    } catch (IOException e) {
      // Its message names the launcher; that of its cause is the bare reason.
      throw e.getCause() instanceof IOException cause ? cause : e;
    }
  }
}
