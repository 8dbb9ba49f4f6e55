package io.github.jrlimit.internal.launch;

import io.github.jrlimit.internal.check.HeadroomMeter;
import io.github.jrlimit.internal.kernel.OwnCalls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Has the JDK start a command, and sees to it that no failure leaves the child running. */
public final class Spawner {
  /** How long a launcher may take, and how long a child may take to die. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration BETWEEN_KILLS = Duration.ofMillis(100);

  private final OwnCalls calls;
  private final Exhaustion exhaustion;

  /** What to do with a child that has just been spawned. */
  interface Task<T> {
    T run(Process child) throws IOException;
  }

  /** How a command ended, and what it wrote to either stream. */
  record Ending(int status, String output) {}

  /** Takes a source of new meters for this process, which is asked only after a failure. */
  public Spawner(OwnCalls calls, Supplier<HeadroomMeter> meter) {
    this.calls = calls;
    this.exhaustion = new Exhaustion(calls.abi(), meter);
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
    try (InputStream output = child.getInputStream()) {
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

  private Process start(ProcessBuilder builder) throws IOException {
    Optional<IOException> shortage = DescriptorProbe.findShortage(builder, calls);
    if (shortage.isPresent()) {
      throw new ExhaustedException(exhaustion.ofDescriptors(), shortage.get());
    }
    Instant spawnTime = Instant.now();
    try {
      return builder.start();
    } catch (IOException e) {
      // Its message names the launcher; that of its cause is the bare reason.
      IOException reason = e.getCause() instanceof IOException cause ? cause : e;
      Optional<String> lack = exhaustion.explain(reason);
      throw lack.isPresent() ? new ExhaustedException(lack.get(), reason) : reason;
    } catch (OutOfMemoryError e) {
      if (!LostChildren.isSignOfOne(e)) {
        throw e;
      }
      boolean killed = LostChildren.killOne(spawnTime, calls);
      String warning = killed ? "" : ". The JDK had spawned a child, which may still be running";
      throw new ExhaustedException(exhaustion.ofTasks() + warning, e);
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
        if (child.isAlive()) {
          // The child's own handle is useless if the start time could not be read at the spawn.
          ProcessHandle.of(child.pid()).ifPresent(ProcessHandle::destroyForcibly);
        }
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
