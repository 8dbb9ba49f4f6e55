package io.github.jrlimit.internal.check;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * How much other processes hold of each bound that they share with the one that was checked.
 *
 * @param ofLimit what the user's other processes hold of a limit on the user, such as NPROC; 0 for
 *     a limit on the process, and empty where it cannot be counted
 * @param ofCaps has no entry for a cap whose use cannot be counted
 */
public record HeldByOthers(OptionalLong ofLimit, Map<Cap, Long> ofCaps) {
  static HeldByOthers count(ProcessFacts facts, Resource resource, List<Cap> caps) {
    OptionalLong usage = facts.usage(resource);
    OptionalLong ownShare = ownShareOfUsers(facts, resource);
    long own = ownShare.orElse(usage.orElse(0));
    Map<Cap, Long> ofCaps = new HashMap<>();
    for (Cap cap : caps) {
      facts.usageOf(cap, resource).ifPresent(used -> ofCaps.put(cap, Math.max(0, used - own)));
    }
    boolean isUncounted = ownShare.isPresent() && usage.isEmpty();
    OptionalLong ofLimit =
        isUncounted ? OptionalLong.empty() : OptionalLong.of(Math.max(0, usage.orElse(0) - own));
    return new HeldByOthers(ofLimit, Map.copyOf(ofCaps));
  }

  /** The process's part of a use that is counted for its user; empty for a limit on the process. */
  private static OptionalLong ownShareOfUsers(ProcessFacts facts, Resource resource) {
    return switch (resource) {
      case AS, CORE, CPU, DATA, FSIZE, LOCKS, MEMLOCK, NICE, NOFILE, RSS, RTPRIO, RTTIME, STACK ->
          OptionalLong.empty();
      case NPROC -> OptionalLong.of(facts.ownTasks());
      // No kernel tells the share of one process in these.
      case KQUEUES, MSGQUEUE, NPTS, PIPEBUF, SBSIZE, SIGPENDING, SWAP, UMTXP -> OptionalLong.of(0);
    };
  }
}
