/** The C library: the seam that simulated kernels replace, and the real thing behind it. */
package io.github.jrlimit.internal.libc;
