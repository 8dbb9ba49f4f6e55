package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.check.Finding;

/**
 * A finding, and the advice for the place where the process ran when it was checked.
 *
 * @param privilege what it takes there to raise a hard limit
 */
public record Unmet(Finding finding, Advice advice, String privilege) {}
