/** Starts a program through another that sets the limits on itself and then execs it. */
package io.github.jrlimit.internal.launch;
