package io.github.jrlimit.internal.advice;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.check.Finding;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.text.Amounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Words findings for an operator. */
public final class AdviceText {
  private AdviceText() {}

  /** Every obstacle, and then one block for each tool, and for each place if they differ. */
  public static String of(List<Unmet> all) {
    StringJoiner text = new StringJoiner("\n");
    all.stream().map(AdviceText::obstacles).distinct().forEach(text::add);
    Map<Advice, List<Finding>> places = new LinkedHashMap<>();
    for (Unmet unmet : all) {
      Finding finding = unmet.finding();
      if (finding.lowCaps().stream().allMatch(cap -> canBeRaised(finding, cap))) {
        places.computeIfAbsent(unmet.advice(), _ -> new ArrayList<>()).add(finding);
      }
    }
    for (Map.Entry<Advice, List<Finding>> place : places.entrySet()) {
      Map<Resource, Remedy> limits = new EnumMap<>(Resource.class);
      Map<Cap, Long> caps = new TreeMap<>(Comparator.comparing(Cap::source));
      // Of two requirements of one resource, the higher comes last, and stays.
      place.getValue().sort(Comparator.comparingLong(one -> needed(one).orElse(Long.MAX_VALUE)));
      for (Finding one : place.getValue()) {
        if (one.limitIsLow()) {
          limits.put(one.resource(), remedy(one));
        }
        one.lowCaps().forEach(cap -> caps.put(cap, valueFor(cap, needed(one).getAsLong())));
      }
      text.add("Take the steps that apply, and start the process again.");
      for (Step step : place.getKey().steps(limits.values(), caps)) {
        text.add("  " + step.heading() + ":\n    " + String.join("\n    ", step.lines()));
      }
    }
    return text.toString();
  }

  private static long valueFor(Cap cap, long needed) {
    if (cap instanceof Cap.Total total) {
      long count = Math.ceilDiv(needed, total.unit());
      return count + Math.min(total.value(), total.sysctl().largest() - count);
    }
    return cap instanceof Cap.Ceiling ceiling ? ceiling.valueFor(needed) : needed;
  }

  private static OptionalLong needed(Finding finding) {
    return finding.need().sufficient();
  }

  private static String obstacles(Unmet unmet) {
    Finding finding = unmet.finding();
    Resource resource = finding.resource();
    Limit limit = finding.allowance().limit();
    OptionalLong required = finding.need().required();
    String goal = required.isPresent() ? "at least " + amount(resource, required) : "unlimited";
    if (!needed(finding).equals(required)) {
      goal +=
          " (more than " + amount(resource, needed(finding)) + " is impossible, so that will do)";
    }
    String text = "%s (%s) must be %s".formatted(resource, resource.description(), goal);
    text +=
        ", but %s can have only %s."
            .formatted(finding.process(), amount(resource, finding.allowance().effective()));
    if (finding.limitIsLow()) {
      boolean hard = remedy(finding).raisesHard();
      text +=
          "\n- The %s limit is in the way: it has a soft limit of %s and a hard limit of %s."
              .formatted(
                  hard ? "hard" : "soft",
                  amount(resource, limit.soft()),
                  amount(resource, limit.hard()));
      text += hard ? "\n  Raising that takes " + unmet.privilege() + "." : "";
    }
    return text
        + finding.lowCaps().stream()
            .map(cap -> describe(finding, cap))
            .collect(Collectors.joining());
  }

  private static String describe(Finding finding, Cap cap) {
    String impossible =
        needed(finding).isEmpty()
            ? " Unlimited is impossible under it, so require a number."
            : " So much is impossible, as %s stops at %s."
                .formatted(cap.source(), cap.mostItCanAllow());
    return "\n- The cap %s (%s) is in the way.".formatted(cap.source(), cap.value())
        + (canBeRaised(finding, cap) ? "" : impossible);
  }

  private static boolean canBeRaised(Finding finding, Cap cap) {
    return !Bounds.exceeds(needed(finding), OptionalLong.of(cap.mostItCanAllow()));
  }

  private static Remedy remedy(Finding finding) {
    boolean wouldWrap = needed(finding).orElse(0) > finding.largestSafe();
    OptionalLong soft = wouldWrap ? OptionalLong.empty() : needed(finding);
    OptionalLong now = finding.allowance().limit().hard();
    // A hard limit above a ceiling cannot be written back.
    OptionalLong hard =
        finding
            .ceiling()
            .filter(cap -> cap.rejects(now))
            .map(cap -> OptionalLong.of(cap.value()))
            .orElse(now);
    return new Remedy(finding.resource(), soft, Bounds.max(soft, hard), now);
  }

  /** The exact number, with a readable form beside it where that helps. */
  private static String amount(Resource resource, OptionalLong bound) {
    String plain = Bounds.toString(bound);
    String readable = Amounts.exact(bound, resource.unit());
    return readable.startsWith(plain) ? readable : plain + " (" + readable + ")";
  }
}
