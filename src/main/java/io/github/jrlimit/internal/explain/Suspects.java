package io.github.jrlimit.internal.explain;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.ByteSizes;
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

/**
 * Measures the bounds on this process as {@code headroom} does. Each method returns a verdict for
 * each bound of its kind that is near.
 */
final class Suspects {
  /** Five pipes, and two descriptors for the C library or for the JDK's spawn helper. */
  static final int FILES_OF_A_SPAWN = 12;

  /** A library that opens a client or an event loop takes about as many as a spawn. */
  private static final long FILES_OF_ONE_CALL = 16;

  /** A child, and the JDK's thread that waits for it. */
  private static final long TASKS_OF_ONE_CALL = 2;

  /** The usual size of a thread's stack. */
  private static final long MIB = 1 << 20;

  private final ProcessLimits process;
  private final ProcessFacts facts;
  private final HeadroomMeter meter;

  Suspects(ProcessLimits process, ProcessFacts facts) {
    this.process = process;
    this.facts = facts;
    this.meter = new HeadroomMeter(process, facts);
  }

  /** The bounds that give EMFILE. */
  List<Verdict> ownFiles() {
    return ownFiles(FILES_OF_ONE_CALL, facts.usage(Resource.NOFILE).orElse(0));
  }

  /** The same, for a spawn that does not say that it lacked files. So no cleanup is allowed for. */
  List<Verdict> filesOfSpawn() {
    return ownFiles(FILES_OF_A_SPAWN, 0);
  }

  private List<Verdict> ownFiles(long asked, long held) {
    Allowance allowance = allowance(Resource.NOFILE);
    if (process.descriptorShortage().equals(Optional.of(Errno.EMFILE))) {
      return List.of(ofFiles(meter.outOfDescriptors(Errno.EMFILE, allowance)));
    }
    List<Headroom> bounds = new ArrayList<>();
    meter.measureLimit(Resource.NOFILE, allowance).ifPresent(bounds::add);
    for (Cap cap : allowance.caps()) {
      if (cap instanceof Cap.Ceiling) {
        meter.measure(cap, Resource.NOFILE).ifPresent(bounds::add);
      }
    }
    return nearFiles(bounds, asked, held);
  }

  /** The bounds that give ENFILE. */
  List<Verdict> systemsFiles() {
    Allowance allowance = allowance(Resource.NOFILE);
    if (process.descriptorShortage().equals(Optional.of(Errno.ENFILE))) {
      Optional<Sysctl> unreadable = facts.unreadableFileCap(Errno.ENFILE, allowance.limit());
      if (unreadable.isPresent()) {
        String figures = "the system has no more to give, not even to read how many it allows";
        return List.of(
            new Verdict(0, Verdict.ranOut("open files", figures, unreadable.get().key())));
      }
    }
    List<Headroom> bounds = new ArrayList<>();
    for (Cap cap : allowance.caps()) {
      if (cap instanceof Cap.Total) {
        meter.measure(cap, Resource.NOFILE).ifPresent(bounds::add);
      }
    }
    return nearFiles(bounds, FILES_OF_ONE_CALL, facts.usage(Resource.NOFILE).orElse(0));
  }

  private static List<Verdict> nearFiles(List<Headroom> bounds, long asked, long held) {
    List<Verdict> near = new ArrayList<>();
    for (Headroom bound : bounds) {
      if (Verdict.isNear(bound.remaining(), asked, held)) {
        near.add(ofFiles(bound));
      }
    }
    return near;
  }

  static Verdict ofFiles(Headroom bound) {
    String figures = Verdict.inUse(bound.used(), bound.capacity());
    return new Verdict(bound.remaining(), Verdict.ranOut("open files", figures, bound.source()));
  }

  /** The bounds on NPROC. */
  List<Verdict> tasks() {
    Allowance allowance = allowance(Resource.NPROC);
    List<Verdict> near = new ArrayList<>();
    for (Cap cap : allowance.caps()) {
      Optional<Headroom> bound = meter.measure(cap, Resource.NPROC);
      if (bound.isPresent()) {
        near.addAll(nearTasks(bound.get(), facts.peakOf(cap)));
      }
    }
    Optional<Headroom> limit = meter.measureLimit(Resource.NPROC, allowance);
    if (limit.isPresent()) {
      near.addAll(0, nearTasks(limit.get(), OptionalLong.empty())); // The kernel checks it first.
    }
    return near;
  }

  /**
   * Short-lived threads may all be gone by now, so a peak is the better witness. One above the
   * bound tells nothing, as the bound has been lowered since.
   */
  private List<Verdict> nearTasks(Headroom bound, OptionalLong peak) {
    boolean peakTells = peak.isPresent() && peak.getAsLong() <= bound.capacity();
    boolean isNear =
        peakTells
            ? peak.getAsLong() == bound.capacity()
            : Verdict.isNear(bound.remaining(), TASKS_OF_ONE_CALL, facts.ownTasks());
    if (!isNear) {
      return List.of();
    }
    String figures = Verdict.inUse(bound.used(), bound.capacity());
    if (peakTells && bound.remaining() > 0) {
      figures += " now, after a peak of " + peak.getAsLong();
    }
    if (!process.rules().nprocCountsThreads()) {
      return List.of(
          new Verdict(bound.remaining(), Verdict.ranOut("processes", figures, bound.source())));
    }
    // Others share each of these bounds, and the cure differs if the threads are theirs.
    String share = " It has " + facts.ownTasks() + " of them itself.";
    return List.of(
        new Verdict(bound.remaining(), Verdict.ranOut("threads", figures, bound.source()) + share));
  }

  /**
   * The limit on AS or DATA.
   *
   * @param asked the size of the failed call; 0 if it is not known
   * @param leeway how much more than that may remain
   */
  List<Verdict> memory(Resource resource, long asked, long leeway) {
    Optional<Headroom> measured = meter.measureLimit(resource, allowance(resource));
    if (measured.isEmpty() || measured.get().remaining() - leeway >= asked) {
      return List.of();
    }
    Headroom bound = measured.get();
    String figures =
        ByteSizes.rounded(bound.used())
            + " of "
            + ByteSizes.rounded(bound.capacity())
            + " are in use";
    if (asked > 0) {
      figures += " and it asked for " + ByteSizes.rounded(asked) + " more";
    }
    String what = resource == Resource.AS ? "address space" : "memory for data";
    return List.of(
        new Verdict(
            bound.remaining() / Math.max(asked, MIB),
            Verdict.ranOut(what, figures, bound.source())));
  }

  /** Nothing tells how large the file was, so any limit is taken for the cause. */
  List<Verdict> fileSize() {
    OptionalLong limit = allowance(Resource.FSIZE).limitAllows();
    if (limit.isEmpty()) {
      return List.of();
    }
    String figures = "it may write no further than " + ByteSizes.rounded(limit.getAsLong());
    String source = HeadroomMeter.limitSource(Resource.FSIZE);
    return List.of(new Verdict(0, Verdict.ranOut("room in a file", figures, source)));
  }

  private Allowance allowance(Resource resource) {
    return new Checker(process, facts).allowance(resource);
  }
}
