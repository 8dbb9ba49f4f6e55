/** The choice of platform, and helpers that every layer uses. Not exported. */
package io.github.jrlimit.internal;
