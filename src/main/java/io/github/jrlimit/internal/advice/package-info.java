/** Turns findings into the steps that an operator takes. */
package io.github.jrlimit.internal.advice;
