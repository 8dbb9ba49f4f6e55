/**
 * Tells where a Linux process runs, and writes the steps of each tool there.
 *
 * <p>A process's <i>surroundings</i> are the variables and files that it sees. Its <i>place</i> is
 * told from them: the container, and the service, login or job, that it runs in. Its <i>site</i> is
 * the place together with all else that the steps depend on.
 */
package io.github.jrlimit.internal.linux.advice;
