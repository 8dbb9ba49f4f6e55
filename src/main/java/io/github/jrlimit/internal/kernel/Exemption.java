package io.github.jrlimit.internal.kernel;

/** Why a soft limit does not bind a process. */
public enum Exemption {
  /** The limit is unlimited, or so high that it allows all there is. */
  ALLOWS_ALL,
  /** The kernel stores the limit, but never enforces it. */
  NOT_ENFORCED,
  /** FreeBSD takes RSS only as a hint of what to page out first. */
  PAGING_HINT,
  /** FreeBSD enforces SWAP only while bit 1 of {@code vm.overcommit} is set. */
  SWAP_ACCOUNTING_OFF,
  ROOT,
  CAP_IPC_LOCK,
  CAP_SYS_ADMIN,
  CAP_SYS_NICE,
  CAP_SYS_RESOURCE
}
