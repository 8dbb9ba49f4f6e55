package io.github.jrlimit.internal.check;

import io.github.jrlimit.Resource;
import java.util.OptionalLong;

/**
 * How much of a resource a program needs. An empty value is unlimited.
 *
 * @param required what the caller asked for
 * @param sufficient the soft limit that meets that. It is less where the kernel has no more to
 *     give, as above the top priority, or where unlimited NOFILE stands for its ceiling
 */
public record Need(Resource resource, OptionalLong required, OptionalLong sufficient) {}
