package io.github.jrlimit.internal.linux.proc;

import io.github.jrlimit.internal.kernel.Pid;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;

/**
 * The folder of one process in {@code /proc}. It keeps what it has found, so it serves one call on
 * one thread. If this /proc is that of another pid namespace, another process's pid would name a
 * stranger there, so nothing of that process can be read.
 */
public final class ProcessFolder {
  private final ProcFs proc;
  private final Pid pid;

  // Each is empty until it is first needed.
  private Optional<Boolean> isRightProcess = Optional.empty();
  private Optional<Status> status = Optional.empty();

  public ProcessFolder(ProcFs proc, Pid pid) {
    this.proc = proc;
    this.pid = pid;
  }

  public ProcFs proc() {
    return proc;
  }

  public Pid pid() {
    return pid;
  }

  /** Empty if the folder would be that of another process. */
  public Optional<File> file(String name) {
    return isRightProcess() ? Optional.of(new File(proc.folder(pid), name)) : Optional.empty();
  }

  /** Empty if the file cannot be read. */
  public Optional<String> read(String name) {
    Optional<File> file = file(name);
    return file.isPresent() ? KernelFiles.read(file.get()) : Optional.empty();
  }

  public Status status() {
    if (status.isEmpty()) {
      status = Optional.of(isRightProcess() ? Status.read(proc.folder(pid)) : Status.UNREADABLE);
    }
    return status.get();
  }

  public Optional<Stat> stat() {
    return isRightProcess() ? Stat.read(proc.folder(pid)) : Optional.empty();
  }

  /** How many descriptors are links to this, such as "anon_inode:inotify"; 0 if none is seen. */
  public long countDescriptorsOf(String target) {
    long count = 0;
    // NIO is safe below: the folder has just been listed, so a descriptor is free.
    for (File link : file("fd").map(File::listFiles).orElse(new File[0])) {
      try {
        if (Files.readSymbolicLink(link.toPath()).toString().equals(target)) {
          count++;
        }
      } catch (IOException closedSince) {
        // Then it no longer counts.
      }
    }
    return count;
  }

  private boolean isRightProcess() {
    if (isRightProcess.isEmpty()) {
      isRightProcess = Optional.of(pid.isSelf() || proc.isOfOwnPidNamespace());
    }
    return isRightProcess.get();
  }
}
