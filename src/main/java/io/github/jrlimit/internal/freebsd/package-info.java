/** FreeBSD: its numbers, rules and calls, what its sysctls tell, its advice and its launchers. */
package io.github.jrlimit.internal.freebsd;
