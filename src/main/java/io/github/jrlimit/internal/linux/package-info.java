/** Linux: its numbers, rules and calls, what {@code /proc} tells, its advice and its launchers. */
package io.github.jrlimit.internal.linux;
