/** Names and amounts as text. Nothing here knows of the running system. */
package io.github.jrlimit.internal.text;
