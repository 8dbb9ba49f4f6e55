/** macOS: its constant table and its own rules. */
package io.github.jrlimit.internal.macos;
