package io.github.jrlimit.internal.check;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.limits.ProcessLimits;
import io.github.jrlimit.internal.text.Amounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Compares what a process can have with what is required, and finds every obstacle. */
public final class Requirement {
  public final Resource resource;
  public final OptionalLong required;
  public final Allowance allowance;
  private final ProcessLimits process;

  /** The soft limit that meets the requirement. */
  private final OptionalLong needed;

  /** The limit to set, if the limit is in the way. */
  private final Optional<Remedy> remedy;

  private final List<Cap> lowCaps;

  /** Present for a shortfall, and taken now, as the process may end. */
  private final Optional<Advice> advice;

  public Requirement(
      ProcessLimits process, Resource resource, OptionalLong required, Supplier<Advice> advice) {
    Bounds.requireValid(required);
    this.process = process;
    this.resource = resource;
    this.required = required;
    this.allowance = Allowance.of(process, resource);
    this.needed =
        required.isEmpty() && resource == Resource.NOFILE
            ? process.ceiling(resource) // What systemd makes of LimitNOFILE=infinity.
            : Bounds.min(required, process.kernel().fullRange(resource));
    boolean limitIsLow = Bounds.exceeds(needed, allowance.own());
    Optional<Cap> ceiling = limitIsLow ? process.kernel().ceiling(resource) : Optional.empty();
    this.remedy = limitIsLow ? Optional.of(remedy(ceiling)) : Optional.empty();
    // Every machine has caps, so they count only against a number.
    Set<Cap> caps = new LinkedHashSet<>(required.isPresent() ? allowance.caps() : List.of());
    ceiling.ifPresent(caps::add);
    this.lowCaps = caps.stream().filter(cap -> Bounds.exceeds(needed, cap.bound())).toList();
    this.advice = isMet() ? Optional.empty() : Optional.of(advice.get());
  }

  public boolean isMet() {
    return remedy.isEmpty() && lowCaps.isEmpty();
  }

  /** Every obstacle, and then one block for each tool, and for each place if they differ. */
  public static String explain(List<Requirement> unmet) {
    StringJoiner text = new StringJoiner("\n");
    unmet.stream().map(Requirement::obstacles).distinct().forEach(text::add);
    Map<Advice, List<Requirement>> places = new LinkedHashMap<>();
    for (Requirement one : unmet) {
      if (one.lowCaps.stream().allMatch(one::canBeRaised)) {
        places.computeIfAbsent(one.advice.orElseThrow(), _ -> new ArrayList<>()).add(one);
      }
    }
    for (Map.Entry<Advice, List<Requirement>> place : places.entrySet()) {
      Map<Resource, Remedy> limits = new EnumMap<>(Resource.class);
      Map<String, Cap> caps = new TreeMap<>();
      // Of two requirements of one resource, the higher comes last, and stays.
      place.getValue().sort(Comparator.comparingLong(one -> one.needed.orElse(Long.MAX_VALUE)));
      for (Requirement one : place.getValue()) {
        one.remedy.ifPresent(limit -> limits.put(one.resource, limit));
        one.lowCaps.forEach(cap -> caps.put(cap.name(), cap.raisedFor(one.needed.getAsLong())));
      }
      Advice.Steps steps = place.getKey().steps(limits.values(), caps.values());
      text.add("Take the steps that apply, and start the process again." + steps);
    }
    return text.toString();
  }

  private String obstacles() {
    Limit limit = allowance.limit();
    String goal = required.isPresent() ? "at least " + amount(required) : "unlimited";
    if (!needed.equals(required)) {
      goal += " (more than " + amount(needed) + " is impossible, so that will do)";
    }
    String text = "%s (%s) must be %s".formatted(resource, resource.description(), goal);
    text += ", but %s can have only %s.".formatted(process.name(), amount(allowance.effective()));
    if (remedy.isPresent()) {
      boolean hard = remedy.get().raisesHard();
      text +=
          "\n- The %s limit is in the way: it has a soft limit of %s and a hard limit of %s."
              .formatted(hard ? "hard" : "soft", amount(limit.soft()), amount(limit.hard()));
      text += hard ? "\n  Raising that takes " + process.kernel().privilege() + "." : "";
    }
    return text + lowCaps.stream().map(this::describe).collect(Collectors.joining());
  }

  private String describe(Cap cap) {
    String impossible =
        needed.isEmpty()
            ? " Unlimited is impossible under it, so require a number."
            : " So much is impossible, as %s stops at %s.".formatted(cap.name(), cap.largest());
    return "\n- The cap " + cap + " is in the way." + (canBeRaised(cap) ? "" : impossible);
  }

  private boolean canBeRaised(Cap cap) {
    return !Bounds.exceeds(needed, OptionalLong.of(cap.largest()));
  }

  private Remedy remedy(Optional<Cap> ceiling) {
    boolean wouldWrap = needed.orElse(0) > process.kernel().largestSafe(resource);
    OptionalLong soft = wouldWrap ? OptionalLong.empty() : needed;
    OptionalLong now = allowance.limit().hard();
    // A hard limit above a ceiling cannot be written back.
    OptionalLong hard = ceiling.filter(cap -> cap.rejects(now)).map(Cap::bound).orElse(now);
    return new Remedy(resource, soft, Bounds.max(soft, hard), now);
  }

  /** The exact number, with a readable form beside it where that helps. */
  private String amount(OptionalLong bound) {
    String plain = Bounds.toString(bound);
    String readable = Amounts.exact(bound, resource.unit());
    return readable.startsWith(plain) ? readable : plain + " (" + readable + ")";
  }
}
