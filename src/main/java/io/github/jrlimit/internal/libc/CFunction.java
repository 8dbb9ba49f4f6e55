package io.github.jrlimit.internal.libc;

import java.util.Locale;

/** The C functions that jrlimit calls, on one system or another. */
public enum CFunction {
  GETRLIMIT,
  SETRLIMIT,
  GETRUSAGE,
  OPEN,
  CLOSE,
  STRERROR,
  FCNTL,
  PRLIMIT,
  SYSCONF,
  SYSCTL,
  SYSCTLBYNAME,
  GETRLIMITUSAGE,
  GETUID,
  GETEUID,
  PROC_PIDINFO,
  PROC_LISTPIDS,
  PROC_PID_RUSAGE;

  /** The name in C. */
  public String cName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the function has failed, and so has set errno. */
  boolean isFailure(long result) {
    boolean failsWithZero = this == PROC_PIDINFO || this == PROC_LISTPIDS;
    return result == (failsWithZero ? 0 : -1);
  }
}
