package io.github.jrlimit.internal.advice;

import io.github.jrlimit.internal.check.Finding;

/** A finding, and the advisor for the place where the process ran when it was checked. */
public record Unmet(Finding finding, Advisor advisor) {}
