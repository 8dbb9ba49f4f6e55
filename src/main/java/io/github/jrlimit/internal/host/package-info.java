/** The choice of platform for the running JVM. */
package io.github.jrlimit.internal.host;
