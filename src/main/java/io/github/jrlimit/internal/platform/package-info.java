/** What a system must supply. */
package io.github.jrlimit.internal.platform;
