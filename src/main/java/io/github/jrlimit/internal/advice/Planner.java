package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor.Barrier;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.check.Finding;
import io.github.jrlimit.internal.kernel.Cap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Decides what must go up for one finding, and how far. That may be more than failed the check: a
 * bound that is above the need, but that others have partly used, would stop the work next.
 */
final class Planner {
  private final Finding finding;
  private final Advisor advisor;

  /** The amount that meets the need; empty for unlimited. */
  private final OptionalLong sufficient;

  Planner(Unmet unmet) {
    this.finding = unmet.finding();
    this.advisor = unmet.advisor();
    this.sufficient = finding.need().sufficient();
  }

  /** Empty if no steps can meet the need. */
  Optional<Plan> plan() {
    if (hopelessCap().isPresent()) {
      return Optional.empty();
    }
    Optional<LimitRaise> limit = limitRaise();
    Set<Cap> caps = new LinkedHashSet<>(finding.allowance().caps());
    finding.ceiling().ifPresent(caps::add);
    List<CapRaise> raises = new ArrayList<>();
    for (Cap cap : caps) {
      capRaise(cap, limit).ifPresent(raises::add);
    }
    return Optional.of(new Plan(limit.stream().toList(), raises, List.of(finding.need())));
  }

  /** Of the caps that cannot go as high as the need, the one that stops lowest. */
  Optional<Cap> hopelessCap() {
    return finding.lowCaps().stream()
        .filter(cap -> Bounds.exceeds(sufficient, OptionalLong.of(mostItCanAllow(cap))))
        .min(Comparator.comparingLong(this::mostItCanAllow));
  }

  private long mostItCanAllow(Cap cap) {
    return advisor.barrier(cap).map(Barrier::most).orElse(cap.mostItCanAllow());
  }

  private Optional<LimitRaise> limitRaise() {
    OptionalLong allows = finding.allowance().limitAllows();
    boolean isCrowded = allows.isPresent() && isCrowded(sharingOfLimit(), allows.getAsLong());
    if (!finding.limitIsLow() && !isCrowded) {
      return Optional.empty();
    }
    OptionalLong oldHard = finding.allowance().limit().hard();
    return Optional.of(new LimitRaise(finding.resource(), newSoftLimit(), oldHard));
  }

  private OptionalLong newSoftLimit() {
    // A limit that is too large for the kernel to read rightly was meant as no limit.
    if (sufficient.isEmpty() || finding.allowance().limitIsMisread()) {
      return OptionalLong.empty();
    }
    long size = sharingOfLimit().sizeFor(sufficient.getAsLong());
    return size > finding.largestSafe() ? OptionalLong.empty() : OptionalLong.of(size);
  }

  private Optional<CapRaise> capRaise(Cap cap, Optional<LimitRaise> limit) {
    if (sufficient.isEmpty()) {
      return Optional.empty(); // Caps count only against a number.
    }
    Optional<Long> wanted =
        cap instanceof Cap.Ceiling ceiling
            ? wantedOfCeiling(ceiling, limit)
            : wantedOfShared(cap, limit);
    return wanted
        .map(amount -> cap.valueFor(Math.min(amount, mostItCanAllow(cap))))
        .filter(value -> value > cap.value())
        .map(value -> new CapRaise(cap, value));
  }

  /** Empty if it may stay. It must admit the hard limit that the steps set, too. */
  private Optional<Long> wantedOfCeiling(Cap.Ceiling ceiling, Optional<LimitRaise> limit) {
    if (limit.isPresent()) {
      OptionalLong hard = limit.get().hard();
      if (hard.isPresent() && ceiling.rejects(hard)) {
        return Optional.of(hard.getAsLong());
      }
    }
    return finding.lowCaps().contains(ceiling)
        ? Optional.of(sufficient.getAsLong())
        : Optional.empty();
  }

  /** Empty if it may stay. */
  private Optional<Long> wantedOfShared(Cap cap, Optional<LimitRaise> limit) {
    Sharing sharing = sharingOf(cap);
    boolean mustRise =
        finding.lowCaps().contains(cap)
            || isCrowded(sharing, cap.allows())
            || (limit.isPresent() && isTotalBelowUsersLimit(cap, limit.get()));
    return mustRise ? Optional.of(sharing.sizeFor(sufficient.getAsLong())) : Optional.empty();
  }

  /** One user cannot be allowed more processes than all users together are. */
  private static boolean isTotalBelowUsersLimit(Cap cap, LimitRaise limit) {
    return limit.resource() == Resource.NPROC
        && cap instanceof Cap.Total
        && limit.soft().isPresent()
        && cap.allows() < limit.soft().getAsLong();
  }

  /** A program that asks for unlimited does not mean to use the amount that stands for it. */
  private boolean isCrowded(Sharing sharing, long size) {
    boolean askedForNumber = finding.need().required().isPresent();
    return askedForNumber && sharing.leavesTooLittle(size, sufficient.getAsLong());
  }

  Sharing sharingOfLimit() {
    OptionalLong counted = finding.heldByOthers().ofLimit();
    boolean mayMissSome = finding.resource() == Resource.NPROC && advisor.hidesOtherProcesses();
    if (counted.isPresent() && !mayMissSome) {
      return new Sharing(counted.getAsLong(), true);
    }
    OptionalLong atMost = advisor.mostHeldOutOfSight(finding.heldByOthers());
    if (atMost.isPresent()) {
      return new Sharing(atMost.getAsLong(), false);
    }
    // With no count at all, take them to hold all that the limit allows.
    return new Sharing(
        Math.max(counted.orElse(0), finding.allowance().limitAllows().orElse(0)), false);
  }

  Sharing sharingOf(Cap cap) {
    if (!cap.isShared()) {
      return Sharing.NONE;
    }
    Map<Cap, Long> held = finding.heldByOthers().ofCaps();
    return held.containsKey(cap)
        ? new Sharing(held.get(cap), true)
        : new Sharing(cap.allows(), false);
  }
}
