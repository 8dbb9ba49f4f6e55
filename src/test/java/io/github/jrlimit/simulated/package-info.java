/**
 * Kernels that stand behind the C library seam. Their numbers, offsets and rules are typed from
 * each kernel's source and manual, and never taken from the bindings or tables under test.
 */
package io.github.jrlimit.simulated;
