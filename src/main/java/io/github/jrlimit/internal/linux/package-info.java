/** Linux: its numbers, rules, facts and calls. */
package io.github.jrlimit.internal.linux;
