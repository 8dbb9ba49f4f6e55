package io.github.jrlimit.support;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The handle of a simulated process, or of one whose pid has passed to another. */
public final class FakeHandle implements ProcessHandle {
  private final long pid;
  private boolean alive = true;

  public FakeHandle(long pid) {
    this.pid = pid;
  }

  public static FakeHandle ended(long pid) {
    FakeHandle handle = new FakeHandle(pid);
    handle.destroy();
    return handle;
  }

  @Override
  public long pid() {
    return pid;
  }

  @Override
  public boolean isAlive() {
    return alive;
  }

  @Override
  public boolean destroy() {
    alive = false;
    return true;
  }

  @Override
  public boolean destroyForcibly() {
    return destroy();
  }

  @Override
  public boolean supportsNormalTermination() {
    return true;
  }

  @Override
  public Info info() {
    return ProcessHandle.current().info();
  }

  @Override
  public Optional<ProcessHandle> parent() {
    return Optional.empty();
  }

  @Override
  public Stream<ProcessHandle> children() {
    return Stream.empty();
  }

  @Override
  public Stream<ProcessHandle> descendants() {
    return Stream.empty();
  }

  @Override
  public CompletableFuture<ProcessHandle> onExit() {
    return new CompletableFuture<>();
  }

  @Override
  public int compareTo(ProcessHandle other) {
    return Long.compare(pid, other.pid());
  }
}
