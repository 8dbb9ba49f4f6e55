package io.github.jrlimit.internal.launch;

import io.github.jrlimit.internal.check.HeadroomMeter;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Has the JDK start a command, and kills the child if anything fails once the JDK has given it. */
public final class Spawner {
  /** How long a launcher may take, and how long a child may take to die. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration BETWEEN_KILLS = Duration.ofMillis(100);

  private final DescriptorBudget descriptors;
  private final Function<Throwable, Optional<String>> explain;

  /** What to do with a child that has just been spawned. */
  interface Task<T> {
    T run(Process child) throws IOException;
  }

  /** How a command ended, and what it wrote to either stream. */
  record Ending(int status, String output) {}

  /**
   * Makes a spawner for this process.
   *
   * @param facts gives a new reader of this process's facts each time
   * @param explain tells which bound a failure came from; empty if it has another cause
   */
  public Spawner(
      OwnCalls calls,
      ProcessLimits process,
      Supplier<ProcessFacts> facts,
      Function<Throwable, Optional<String>> explain) {
    this.descriptors =
        new DescriptorBudget(calls, process, () -> new HeadroomMeter(process, facts.get()));
    this.explain = explain;
  }

  /** All of a start, from its first look at a file, must come within this claim. */
  DescriptorBudget.Claim beginStart() throws ExhaustedException {
    return descriptors.claimForReading();
  }

  /**
   * Starts a command and gives the child to a task. Whatever the task throws, the child is killed
   * and waited for, and the caller gets an IOException.
   *
   * @param redirects a builder of which only the redirects are used
   */
  <T> T spawn(Command command, ProcessBuilder redirects, Task<T> task) throws IOException {
    Process child = start(toBuilder(command, redirects));
    try {
      return task.run(child);
    } catch (IOException | RuntimeException | Error failure) {
      boolean wasAlive = child.isAlive();
      boolean hasEnded = kill(child, failure);
      String message = failure instanceof IOException ? failure.getMessage() : failure.toString();
      if (!hasEnded) {
        message += "; process " + child.pid() + " could not be killed";
      } else if (wasAlive) {
        message += "; the child was killed";
      }
      throw new IOException(message, failure instanceof IOException io ? origin(io) : failure);
    }
  }

  /** Runs a command that ends by itself at once, and writes little. */
  Ending runToEnd(Command command) throws IOException {
    return spawn(command, new ProcessBuilder().redirectErrorStream(true), Spawner::awaitEnding);
  }

  /** The exception at the root of one that may only add words to it, here or in the JDK. */
  static Throwable origin(IOException failure) {
    return Objects.requireNonNullElse(failure.getCause(), failure);
  }

  private static Ending awaitEnding(Process child) throws IOException {
    if (!Polling.untilEnded(child, PATIENCE)) {
      throw new IOException("it was still at work after " + PATIENCE.toSeconds() + " s");
    }
    // The JDK would close the pipes a moment later, but the next spawn may need their descriptors.
    try (InputStream output = child.getInputStream();
        var _ = child.getErrorStream();
        var _ = child.getOutputStream()) {
      String text = new String(output.readAllBytes(), Charset.defaultCharset());
      return new Ending(child.exitValue(), text.strip());
    }
  }

  private static ProcessBuilder toBuilder(Command command, ProcessBuilder redirects) {
    ProcessBuilder builder =
        new ProcessBuilder(command.words())
            .redirectInput(redirects.redirectInput())
            .redirectOutput(redirects.redirectOutput())
            .redirectError(redirects.redirectError())
            .redirectErrorStream(redirects.redirectErrorStream());
    command.directory().ifPresent(builder::directory);
    command.environment().copyTo(builder);
    return builder;
  }

  /** Its exception has the bare reason, without the JDK's "Cannot run program". */
  Process start(ProcessBuilder builder) throws IOException {
    try (var _ = descriptors.claimForSpawn()) {
      return builder.start();
    } catch (ExhaustedException refused) {
      throw refused;
    } catch (IOException e) {
      IOException reason = e.getCause() instanceof IOException cause ? cause : e;
      Optional<String> lack = explain.apply(reason);
      throw lack.isPresent() ? new ExhaustedException(lack.get(), reason) : reason;
    } catch (OutOfMemoryError e) {
      // After the spawn, the JDK starts a thread to wait for the child. If it cannot, it drops the
      // Process, and nothing else can tell for certain which process the child is.
      String lack = explain.apply(e).orElseThrow(() -> e);
      throw new ExhaustedException(
          "the JDK has lost the child, so the program may be running, under its limits. " + lack,
          e);
    }
  }

  /**
   * Returns whether the child has ended. The JDK sends no signal unless it can confirm the child's
   * start time, which takes a descriptor on Linux and a sysctl elsewhere. So this tries again and
   * again. The first try also closes the child's pipes, which frees descriptors.
   */
  private static boolean kill(Process child, Throwable failure) {
    Optional<RuntimeException> lastError = Optional.empty();
    for (long tries = PATIENCE.dividedBy(BETWEEN_KILLS); tries > 0; tries--) {
      try {
        child.destroyForcibly();
      } catch (RuntimeException e) {
        lastError = Optional.of(e);
      }
      if (Polling.untilEnded(child, BETWEEN_KILLS)) {
        return true;
      }
    }
    lastError.ifPresent(failure::addSuppressed);
    return false;
  }
}
