package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A start that is ready, through the first launcher that can do it exactly. */
public record Launch(Launcher launcher, ProcessBuilder builder) {
  private static final int CANNOT_EXECUTE = 126;
  private static final int FIRST_SIGNAL = 129;

  public static Launch plan(
      ProcessBuilder original, Map<Resource, Limit> limits, List<Launcher> launchers)
      throws IOException {
    File directory = working(original.directory());
    if (directory != null && !directory.isDirectory()) {
      throw new IOException("No such directory");
    }
    Program program =
        Program.find(List.copyOf(original.command()), original.environment(), directory);
    List<String> causes = new ArrayList<>();
    for (Launcher launcher : launchers) {
      if (!new File(launcher.path()).canExecute()) {
        causes.add(launcher.path() + " is not installed");
        continue;
      }
      ProcessBuilder builder = copy(original);
      try {
        launcher.prepare(builder, program, limits);
        return new Launch(launcher, builder);
      } catch (IOException unfit) {
        causes.add(launcher.path() + ": " + unfit.getMessage());
      }
    }
    throw new IOException("no launcher can start it as asked. " + String.join(". ", causes));
  }

  /** File would resolve a name in an empty directory against the root. */
  private static File working(File directory) {
    return directory == null || directory.getPath().isEmpty() ? null : directory;
  }

  /**
   * Has the launcher set one limit and then fail to execute a directory, to learn whether the limit
   * is refused without running the program.
   *
   * @return the launcher's complaint, if it was
   */
  public Optional<String> rehearse(Resource resource, Limit limit) throws IOException {
    ProcessBuilder trial = new ProcessBuilder().redirectErrorStream(true);
    trial.environment().clear();
    Program nothing = new Program(List.of("/"), Map.of(), new Executable(null, "/"));
    launcher.prepare(trial, nothing, Map.of(resource, limit));
    Process process = trial.start();
    try (InputStream output = process.getInputStream()) {
      String complaint = new String(output.readAllBytes(), Charset.defaultCharset()).strip();
      int status = process.onExit().join().exitValue();
      // A signal means that the limit was set, and took effect.
      boolean accepted = status == CANNOT_EXECUTE || status >= FIRST_SIGNAL;
      return accepted ? Optional.empty() : Optional.of(complaint);
    }
  }

  public Process start() throws IOException {
    try {
      return builder.start();
    } catch (IOException e) {
      // Its message names the launcher; that of its cause is the bare reason.
      throw e.getCause() instanceof IOException cause ? cause : e;
    }
  }

  private static ProcessBuilder copy(ProcessBuilder original) {
    ProcessBuilder copy =
        new ProcessBuilder()
            .directory(original.directory())
            .redirectInput(original.redirectInput())
            .redirectOutput(original.redirectOutput())
            .redirectError(original.redirectError())
            .redirectErrorStream(original.redirectErrorStream());
    if (!System.getenv().equals(original.environment())) {
      makeEqual(copy.environment(), original.environment().entrySet());
    }
    return copy;
  }

  /** Writes only the differences, as an inherited value may not survive being a String. */
  private static void makeEqual(
      Map<String, String> environment, Set<Map.Entry<String, String>> wanted) {
    environment.entrySet().retainAll(wanted);
    for (Map.Entry<String, String> variable : wanted) {
      if (!environment.entrySet().contains(variable)) {
        environment.put(variable.getKey(), variable.getValue());
      }
    }
  }
}
