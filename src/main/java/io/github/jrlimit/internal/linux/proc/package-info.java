/** Reads {@code /proc} and the files of cgroups. */
package io.github.jrlimit.internal.linux.proc;
