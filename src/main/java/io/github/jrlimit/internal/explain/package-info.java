/** Tells which bound a failure came from: its words give the suspects, and their figures decide. */
package io.github.jrlimit.internal.explain;
