package io.github.jrlimit.internal.advice;

import java.util.List;

/** Lines for an operator to paste, under a heading that says where they go. */
public record Step(String heading, List<String> lines) {}
