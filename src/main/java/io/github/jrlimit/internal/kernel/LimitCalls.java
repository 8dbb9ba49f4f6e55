package io.github.jrlimit.internal.kernel;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.libc.CFunction;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The calls that read and write the limits of one process. Each resource must be supported. */
public interface LimitCalls {
  /** The C function that sets a limit. */
  CFunction setter();

  RawLimit get(Resource resource) throws ErrnoException;

  /** Reads several limits. A system overrides this if it can do so with less work. */
  default Map<Resource, RawLimit> getAll(List<Resource> resources) throws ErrnoException {
    Map<Resource, RawLimit> limits = new EnumMap<>(Resource.class);
    for (Resource resource : resources) {
      limits.put(resource, get(resource));
    }
    return limits;
  }

  void set(Resource resource, RawLimit limit) throws ErrnoException;

  /** Whether the caller is known to have no right to change any limit of the target. */
  boolean isForbidden();
}
