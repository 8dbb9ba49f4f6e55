package io.github.jrlimit.internal.explain;

/** A failure of jrlimit's own, which was judged when it happened and is not judged again. */
public interface CarriesVerdict {
  /** What {@code explain} says of it. */
  String verdict();
}
