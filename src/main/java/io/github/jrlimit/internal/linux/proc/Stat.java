package io.github.jrlimit.internal.linux.proc;

import java.io.File;
import java.util.List;
import java.util.Optional;

/**
 * The fields in use of {@code /proc/PID/stat}, as described in proc_pid_stat(5):
 *
 * <pre>
 * 4242 (java) S 1 4242 4242 0 -1 4194560 9 0 0 0 250 199 0 0 20 0 18 0 5513 ...
 *             state                              user, system     threads
 * </pre>
 *
 * @param cpuTicks user and system time together, in clock ticks
 */
public record Stat(char state, long cpuTicks, long threads) {
  // The numbers that the manual gives the fields.
  private static final int STATE = 3;
  private static final int USER_TICKS = 14;
  private static final int SYSTEM_TICKS = 15;
  private static final int THREADS = 20;

  /** Empty if the file cannot be read, or has another shape. */
  public static Optional<Stat> read(File processFolder) {
    String text = KernelFiles.read(new File(processFolder, "stat")).orElse("");
    // The command's name may hold any character, so count from its closing parenthesis.
    List<String> fromState = KernelFiles.words(text.substring(text.lastIndexOf(')') + 1));
    if (fromState.size() <= THREADS - STATE) {
      return Optional.empty();
    }
    long cpuTicks = number(fromState, USER_TICKS) + number(fromState, SYSTEM_TICKS);
    char state = fromState.getFirst().charAt(0);
    return Optional.of(new Stat(state, cpuTicks, number(fromState, THREADS)));
  }

  private static long number(List<String> fromState, int field) {
    return Long.parseLong(fromState.get(field - STATE));
  }

  /** A process whose first thread has exited is in state Z too, while its other threads run. */
  public boolean onlyFirstThreadHasExited() {
    return state == 'Z' && threads > 1;
  }

  public boolean isZombie() {
    return state == 'Z' && threads <= 1;
  }
}
