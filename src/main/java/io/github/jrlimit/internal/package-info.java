/** What every layer uses. Neither this package nor any below it is exported. */
package io.github.jrlimit.internal;
