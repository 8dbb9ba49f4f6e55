/** Tells the format of a text that holds several limits, and reads it. */
package io.github.jrlimit.internal.text.formats;
