package io.github.jrlimit.internal.kernel;

/** A process, as the kernel numbers it. */
public record Pid(int number) {
  /** The calling process, whatever its number. */
  public static final Pid SELF = new Pid(0);

  /** A number that is no pid, and so might mean this process, becomes one that no process has. */
  public static Pid ofOther(ProcessHandle process) {
    long number = process.pid();
    return new Pid(number > 0 && number < Integer.MAX_VALUE ? (int) number : Integer.MAX_VALUE);
  }

  public boolean isSelf() {
    return number == SELF.number;
  }

  /** The number for a call that does not take 0 for the calling process. */
  public int realNumber() {
    return isSelf() ? (int) ProcessHandle.current().pid() : number;
  }
}
