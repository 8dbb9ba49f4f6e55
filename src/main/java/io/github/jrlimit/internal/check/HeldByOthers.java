package io.github.jrlimit.internal.check;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How much other processes hold of each bound that they share with the one that was checked.
 *
 * @param ofLimit what the user's other processes hold of a limit on the user, such as NPROC; 0 for
 *     a limit on the process, and where it cannot be counted
 * @param ofCaps has no entry for a cap whose use cannot be counted
 */
public record HeldByOthers(long ofLimit, Map<Cap, Long> ofCaps) {
  static HeldByOthers count(ProcessFacts facts, Resource resource, List<Cap> caps) {
    long usage = facts.usage(resource).orElse(0);
    long own = ownShare(facts, resource, usage);
    Map<Cap, Long> ofCaps = new HashMap<>();
    for (Cap cap : caps) {
      facts.usageOf(cap, resource).ifPresent(used -> ofCaps.put(cap, Math.max(0, used - own)));
    }
    return new HeldByOthers(Math.max(0, usage - own), Map.copyOf(ofCaps));
  }

  private static long ownShare(ProcessFacts facts, Resource resource, long usage) {
    return switch (resource) {
      case AS, CORE, CPU, DATA, FSIZE, LOCKS, MEMLOCK, NICE, NOFILE, RSS, RTPRIO, RTTIME, STACK ->
          usage;
      case NPROC -> facts.ownTasks();
      // These are counted for the user, and no kernel tells the share of one process.
      case KQUEUES, MSGQUEUE, NPTS, PIPEBUF, SBSIZE, SIGPENDING, SWAP, UMTXP -> 0;
    };
  }
}
