/** Reads and changes one process's limits, and puts a failure into words. */
package io.github.jrlimit.internal.limits;
