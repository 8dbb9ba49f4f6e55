package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.kernel.Cap;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One system's advice for one place, in its own tools' words. Equal ones give the same steps. */
public interface Advice {
  /** The steps that set these limits, and raise these caps to allow the amounts. */
  List<Step> steps(Collection<Remedy> limits, Map<Cap, Long> caps);
}
