package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Errno;
import java.util.Optional;

/** The words in which messages about limits differ from one system to another. */
public interface SystemWording {
  String systemName();

  /** What it takes to raise a hard limit. */
  String privilege();

  /** The cause and the cure of a refused write, if they are peculiar to this system. */
  Optional<String> explain(Errno errno, Resource resource, Limit asked, Limit current);
}
