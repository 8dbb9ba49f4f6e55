package io.github.jrlimit.internal.advice;

/** One thing that must go up. */
public interface Raise {
  /** As in "fs.nr_open to 2000000". */
  String inWords();
}
