/** Turns what a check found into sentences and steps for an operator. */
package io.github.jrlimit.internal.advice;
