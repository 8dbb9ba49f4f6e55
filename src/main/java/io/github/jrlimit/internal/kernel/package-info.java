/** The calls that a kernel takes, and its rules. Nothing here is worded for people. */
package io.github.jrlimit.internal.kernel;
