/** macOS: its numbers and rules, what libproc tells, its advice and its launchers. */
package io.github.jrlimit.internal.macos;
