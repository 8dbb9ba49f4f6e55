/** Compares needs and use with the bounds on a process, and returns plain data. */
package io.github.jrlimit.internal.check;
