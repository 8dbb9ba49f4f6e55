package io.github.jrlimit.internal.explain;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.check.Allowance;
import io.github.jrlimit.internal.check.Checker;
import io.github.jrlimit.internal.check.HeadroomMeter;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Measures the bounds on this process, as {@code headroom} does, and judges none of them. */
final class Suspects {
  private final ProcessLimits process;
  private final ProcessFacts facts;
  private final SystemSuspects system;

  Suspects(ProcessLimits process, ProcessFacts facts, SystemSuspects system) {
    this.process = process;
    this.facts = facts;
    this.system = system;
  }

  /** Whether a count shows a descriptor free. It opens none, which may be another thread's last. */
  boolean countShowsAFreeDescriptor() {
    long soft = process.get(Resource.NOFILE).soft().orElse(Long.MAX_VALUE);
    return facts.freeDescriptors(soft).orElse(0) > 0;
  }

  /** The bound that gives EMFILE, if no file at all can be opened just now. */
  Optional<Suspect> fullFiles() {
    if (!isShort(Errno.EMFILE)) {
      return Optional.empty();
    }
    Headroom full =
        new HeadroomMeter(process, facts)
            .outOfDescriptors(Errno.EMFILE, allowance(Resource.NOFILE));
    OptionalLong used = OptionalLong.of(full.used());
    return Optional.of(
        new Suspect(Counted.OPEN_FILES, full.source(), full.capacity(), used, Demand.exactly(1)));
  }

  /** The bound that gives EMFILE: the limit, or a ceiling below it. */
  List<Suspect> ownFiles(Demand demand) {
    Optional<Suspect> full = fullFiles();
    if (full.isPresent()) {
      return List.of(full.get());
    }
    Allowance allowance = allowance(Resource.NOFILE);
    Optional<Cap> cap = allowance.ownCapBelowLimit();
    return List.of(
        new Suspect(
            Counted.OPEN_FILES,
            cap.isPresent() ? cap.get().source() : HeadroomMeter.limitSource(Resource.NOFILE),
            cap.isPresent() ? cap.get().allows() : allowance.limitAllows().orElse(Long.MAX_VALUE),
            facts.usage(Resource.NOFILE),
            system.markOfFiles(),
            demand));
  }

  /** The bound that gives ENFILE. */
  List<Suspect> systemsFiles(Demand demand) {
    Allowance allowance = allowance(Resource.NOFILE);
    Optional<Sysctl> unreadable = facts.unreadableFileCap(Errno.ENFILE, allowance.limit());
    if (unreadable.isPresent() && isShort(Errno.ENFILE)) {
      // All that can be known of it is that it allows this process nothing.
      String source = unreadable.get().key();
      return List.of(new Suspect(Counted.OPEN_FILES, source, 0, OptionalLong.of(0), demand));
    }
    List<Suspect> suspects = new ArrayList<>();
    for (Cap cap : allowance.caps()) {
      if (cap.isShared()) {
        suspects.add(ofCap(cap, Resource.NOFILE, Counted.OPEN_FILES, demand));
      }
    }
    return suspects;
  }

  /** The bounds on NPROC. The limit comes first, as the kernel checks it first. */
  List<Suspect> tasks(Demand demand) {
    Counted counted = process.rules().nprocCountsThreads() ? Counted.THREADS : Counted.PROCESSES;
    Allowance allowance = allowance(Resource.NPROC);
    List<Suspect> suspects = new ArrayList<>(ofLimit(allowance, Resource.NPROC, counted, demand));
    for (Cap cap : allowance.caps()) {
      suspects.add(ofCap(cap, Resource.NPROC, counted, demand));
    }
    return suspects;
  }

  /** The bounds that a new map must pass. */
  List<Suspect> memory(Demand demand) {
    List<Suspect> suspects = new ArrayList<>();
    suspects.addAll(ofLimit(allowance(Resource.AS), Resource.AS, Counted.ADDRESS_SPACE, demand));
    if (system.dataCountsMaps()) {
      suspects.addAll(ofLimit(allowance(Resource.DATA), Resource.DATA, Counted.DATA, demand));
    }
    suspects.addAll(system.maps());
    return suspects;
  }

  List<Suspect> fileSize() {
    return ofLimit(allowance(Resource.FSIZE), Resource.FSIZE, Counted.FILE_SIZE, Demand.exactly(1));
  }

  /** None if the soft limit does not bind. */
  private List<Suspect> ofLimit(
      Allowance allowance, Resource resource, Counted counted, Demand demand) {
    if (allowance.limitAllows().isEmpty()) {
      return List.of();
    }
    String source = HeadroomMeter.limitSource(resource);
    long soft = allowance.limitAllows().getAsLong();
    return List.of(new Suspect(counted, source, soft, facts.usageOfLimit(resource), demand));
  }

  private Suspect ofCap(Cap cap, Resource resource, Counted counted, Demand demand) {
    OptionalLong used = facts.usageOf(cap, resource);
    return new Suspect(counted, cap.source(), cap.allows(), used, facts.peakOf(cap), demand);
  }

  private boolean isShort(Errno errno) {
    return process.descriptorShortage().equals(Optional.of(errno));
  }

  private Allowance allowance(Resource resource) {
    return new Checker(process, facts).allowance(resource);
  }
}
