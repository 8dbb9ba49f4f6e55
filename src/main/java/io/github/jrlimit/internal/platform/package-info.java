/** What each system must provide, and the parts that are the same on all of them. */
package io.github.jrlimit.internal.platform;
