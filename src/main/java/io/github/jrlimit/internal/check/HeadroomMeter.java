package io.github.jrlimit.internal.check;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.kernel.RawLimit;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Pairs each bound on one process with the use that this bound counts, and finds the tightest. */
public final class HeadroomMeter {
  /** A limit of 0 is always full, so it comes after one that is full because it was just hit. */
  private static final Comparator<Headroom> FULLEST_FIRST =
      Comparator.comparingDouble(Headroom::fractionUsed)
          .reversed()
          .thenComparing(headroom -> headroom.capacity() == 0);

  private final ProcessLimits process;
  private final ProcessFacts facts;

  public HeadroomMeter(ProcessLimits process, ProcessFacts facts) {
    this.process = process;
    this.facts = facts;
  }

  /** Empty if nothing bounds the resource, or its use is not counted. */
  public Optional<Headroom> measure(Resource resource) {
    process.requireSupported(resource);
    return measure(List.of(resource)).stream().findFirst();
  }

  /** Of every resource that has one, the fullest first. */
  public List<Headroom> measureAll() {
    return measure(process.supportedResources()).stream().sorted(FULLEST_FIRST).toList();
  }

  private List<Headroom> measure(List<Resource> resources) {
    Map<Resource, RawLimit> limits = process.readOnTrust(resources);
    List<Headroom> headrooms = new ArrayList<>();
    for (Resource resource : resources) {
      Allowance allowance = Allowance.of(process, facts, resource, limits.get(resource));
      tightest(resource, allowance).ifPresent(headrooms::add);
    }
    process.requireNotEnded(resources.getFirst());
    return headrooms;
  }

  /** The bound with the least remaining. */
  Optional<Headroom> tightest(Resource resource, Allowance allowance) {
    Optional<Headroom> counted = tightestCounted(resource, allowance);
    if (resource != Resource.NOFILE) {
      return counted;
    }
    Optional<Errno> shortage = process.descriptorShortage();
    boolean countedAsFull = counted.isPresent() && counted.get().remaining() == 0;
    if (shortage.isEmpty() || countedAsFull) {
      return counted;
    }
    return Optional.of(outOfDescriptors(shortage.get(), allowance));
  }

  private Optional<Headroom> tightestCounted(Resource resource, Allowance allowance) {
    Optional<Headroom> tightest = Optional.empty();
    for (Cap cap : allowance.caps()) {
      Optional<Headroom> ofCap = measure(cap, resource);
      if (ofCap.isPresent()
          && (tightest.isEmpty() || ofCap.get().remaining() < tightest.get().remaining())) {
        tightest = ofCap;
      }
    }
    if (allowance.limitAllows().isEmpty()) {
      return tightest;
    }

    long soft = allowance.limitAllows().getAsLong();
    long leastRemaining = tightest.isPresent() ? tightest.get().remaining() : Long.MAX_VALUE;
    OptionalLong usageAtMost = facts.usageAtMost(resource);
    if (usageAtMost.isPresent() && soft - usageAtMost.getAsLong() > leastRemaining) {
      return tightest; // The limit cannot be the tightest, so spare the work of counting.
    }
    Optional<Headroom> ofLimit = measureLimit(resource, allowance);
    // In a tie the limit is named, as the kernel checks it first.
    return ofLimit.isPresent() && ofLimit.get().remaining() <= leastRemaining ? ofLimit : tightest;
  }

  /** Of one cap; empty if its use is not counted. */
  private Optional<Headroom> measure(Cap cap, Resource resource) {
    OptionalLong used = facts.usageOf(cap, resource);
    if (used.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(new Headroom(resource, used.getAsLong(), cap.allows(), cap.source()));
  }

  /** Of the soft limit; empty if that does not bind, or its use is not counted. */
  private Optional<Headroom> measureLimit(Resource resource, Allowance allowance) {
    OptionalLong soft = allowance.limitAllows();
    OptionalLong used = soft.isPresent() ? facts.usageOfLimit(resource) : OptionalLong.empty();
    if (used.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Headroom(resource, used.getAsLong(), soft.getAsLong(), limitSource(resource)));
  }

  /** The bound that has just kept a file from being opened, whatever the counts show. */
  public Headroom outOfDescriptors(Errno shortage, Allowance allowance) {
    long open = facts.usage(Resource.NOFILE).orElse(0);
    Optional<Sysctl> unreadable = facts.unreadableFileCap(shortage, allowance.limit());
    if (unreadable.isPresent()) {
      return full(open, unreadable.get().key());
    }
    // ENFILE comes from the total of the system, and EMFILE from a bound on the process.
    for (Cap cap : allowance.caps()) {
      if (shortage == Errno.ENFILE && cap.isShared()) {
        return full(cap.allows(), cap.source());
      }
    }
    Optional<Cap> ceiling = allowance.ownCapBelowLimit();
    if (ceiling.isPresent()) {
      return full(ceiling.get().allows(), ceiling.get().source());
    }
    return full(allowance.limitAllows().orElse(Long.MAX_VALUE), limitSource(Resource.NOFILE));
  }

  private static Headroom full(long files, String source) {
    return new Headroom(Resource.NOFILE, files, files, source);
  }

  public static String limitSource(Resource resource) {
    return "RLIMIT_" + resource;
  }
}
