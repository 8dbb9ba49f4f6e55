package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.check.HeadroomMeter;
import io.github.jrlimit.internal.explain.Explainer;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Sets descriptors aside for a start, or refuses it. The JDK does harm when a spawn runs out of
 * them: forkAndExec in ProcessImpl_md.c then closes descriptors that are not its own, such as
 * standard input or another child's pipe.
 *
 * <p>A claim is granted only if enough are free for it and for every other that is open. Nothing
 * waits for a lock, which a start that waits for a named pipe would never let go, and at which a
 * virtual thread that finds no carrier would block all others.
 */
final class DescriptorBudget {
  /** The sum of the open claims. */
  private static final AtomicInteger CLAIMED = new AtomicInteger();

  private final OwnCalls calls;
  private final ProcessLimits process;
  private final Supplier<HeadroomMeter> meter;

  /** Close it once its descriptors are either open or no longer needed. */
  record Claim(int count) implements AutoCloseable {
    @Override
    public void close() {
      CLAIMED.addAndGet(-count);
    }
  }

  DescriptorBudget(OwnCalls calls, ProcessLimits process, Supplier<HeadroomMeter> meter) {
    this.calls = calls;
    this.process = process;
    this.meter = meter;
  }

  /** The first claim of a start, for the files that it reads, one at a time. */
  Claim claimForReading() throws ExhaustedException {
    return claim(1, this::shortageUnderLimit);
  }

  /** The rest of what a spawn takes. It comes within the first, as measuring reads files. */
  Claim claimForSpawn() throws ExhaustedException {
    return claim(
        Explainer.FILES_OF_A_SPAWN - 1,
        needed -> shortageUnderLimit(needed).or(() -> shortageUnderSysctl(needed)));
  }

  private Claim claim(int count, IntFunction<Optional<Headroom>> shortage)
      throws ExhaustedException {
    Claim claim = new Claim(count);
    // Added before the count, so that of two claims the later always sees the earlier.
    int needed = CLAIMED.addAndGet(count);
    try {
      Optional<Headroom> bound = shortage.apply(needed);
      if (bound.isPresent()) {
        throw new ExhaustedException(Explainer.tooFewDescriptors(bound.get(), needed));
      }
      return claim;
    } catch (ExhaustedException | RuntimeException | Error refused) {
      claim.close();
      throw refused;
    }
  }

  /** It opens no file, which might be one that another start has been promised. */
  private Optional<Headroom> shortageUnderLimit(int needed) {
    long soft = process.get(Resource.NOFILE).soft().orElse(Integer.MAX_VALUE);
    int below = (int) Math.min(soft, Integer.MAX_VALUE);
    int free = calls.countFreeDescriptors(below, needed);
    if (free == needed) {
      return Optional.empty();
    }
    return Optional.of(new Headroom(Resource.NOFILE, below - free, below, limitSource()));
  }

  private Optional<Headroom> shortageUnderSysctl(int needed) {
    return meter
        .get()
        .measure(Resource.NOFILE)
        .filter(bound -> bound.remaining() < needed && !bound.source().equals(limitSource()));
  }

  private static String limitSource() {
    return HeadroomMeter.limitSource(Resource.NOFILE);
  }
}
