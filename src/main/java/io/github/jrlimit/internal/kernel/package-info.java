/**
 * The calls that a kernel takes, and its rules. Nothing here is worded for people.
 *
 * <p>These words have one meaning throughout the internal packages:
 *
 * <ul>
 *   <li>A <i>limit</i> is the soft and hard pair of {@code struct rlimit}.
 *   <li>A <i>cap</i> restricts a resource from outside the process: a sysctl, a cgroup's file or a
 *       constant of the kernel. It has nothing to do with Linux's {@code CAP_} capabilities.
 *   <li>A <i>ceiling</i> is a cap on each process or user by itself, and a <i>total</i> is one on
 *       the sum over all processes.
 *   <li>A <i>bound</i> is any upper value: a soft limit, a hard limit or a cap. It <i>binds</i> a
 *       process if the kernel holds that process to it.
 * </ul>
 */
package io.github.jrlimit.internal.kernel;
