/** What the values of the API need. Nothing here knows of those values. */
package io.github.jrlimit.internal.base;
