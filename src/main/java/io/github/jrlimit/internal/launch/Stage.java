package io.github.jrlimit.internal.launch;

/** What one look at a child shows it to be running. */
public enum Stage {
  /** The launcher, or the JDK's code that starts the launcher. */
  LAUNCHER,
  /** The program, or what the program has since become. */
  PROGRAM,
  /** The look shows neither for certain. */
  UNKNOWN
}
