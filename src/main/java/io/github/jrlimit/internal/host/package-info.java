/** Picks the running system once, or keeps the reason why there is none. */
package io.github.jrlimit.internal.host;
