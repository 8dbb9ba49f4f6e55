package io.github.jrlimit.internal.explain;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** The sentences of the answers. People search their logs for the two openings, so those stay. */
public final class Wording {
  // javac copies a constant into the class that uses it, so using these loads nothing.
  public static final String RAN_OUT_OF = "This process ran out of ";
  public static final String MAPS = "memory maps";
  public static final String IN_USE_SET_BY = " are in use, set by ";

  private static final String PROBABLY_RAN_OUT_OF = "This process probably ran out of ";

  private Wording() {}

  static String certain(Suspect suspect) {
    String opening = RAN_OUT_OF + suspect.counted().words() + ": ";
    if (suspect.capacity() == 0) {
      return opening + "none is left under the bound set by " + suspect.source() + ".";
    }
    return opening + usedOfCapacity(suspect) + IN_USE_SET_BY + suspect.source() + ".";
  }

  static String probable(List<Suspect> suspects) {
    StringJoiner sentences = new StringJoiner(" Or it ran out of ", PROBABLY_RAN_OUT_OF, "");
    for (Suspect suspect : suspects) {
      Counted counted = suspect.counted();
      String allows = suspect.source() + " allows " + counted.amount(suspect.capacity());
      sentences.add(counted.words() + ": " + allows + "; " + whyProbable(suspect) + ".");
    }
    return sentences.toString();
  }

  private static String whyProbable(Suspect suspect) {
    if (suspect.used().isEmpty()) {
      return "its use cannot be seen";
    }
    String used = suspect.counted().amount(suspect.used().getAsLong());
    if (suspect.mark().isEmpty()) {
      return used + " are in use, and the failed call may have asked for more than the rest";
    }
    String mark =
        suspect.counted() == Counted.OPEN_FILES
            ? "the kernel's table of them has grown to hold all " + suspect.capacity()
            : "the kernel has recorded a peak of " + suspect.mark().getAsLong();
    return "only " + used + " are in use now, but " + mark;
  }

  /** Takes the suspect with the least room, if there is any, and a sentence on other causes. */
  static String noBlame(Symptom symptom, Optional<Suspect> tightest, String whatElse) {
    if (tightest.isEmpty()) {
      return symptom.whatFailed() + ", but no limit in sight bounds that. " + whatElse;
    }
    Suspect suspect = tightest.get();
    String history =
        suspect.evidence() == Suspect.Evidence.RULED_OUT_BY_MARK
            ? "there have never been more than "
                + suspect.mark().orElseThrow()
                + ", which rules it out unless it was raised since"
            : "its use may have fallen since the failure";
    return symptom.whatFailed()
        + ", but no limit in sight is full now. "
        + ("The tightest is "
            + suspect.source()
            + ", with "
            + usedOfCapacity(suspect)
            + " in use; ")
        + (history + ". " + whatElse);
  }

  static String cannotSee(Symptom symptom, String why) {
    return symptom.whatFailed()
        + ", but the figures that would show why cannot be read just now, as "
        + why
        + ".";
  }

  private static String usedOfCapacity(Suspect suspect) {
    Counted counted = suspect.counted();
    return counted.amount(suspect.used().orElseThrow())
        + " of "
        + counted.amount(suspect.capacity());
  }
}
