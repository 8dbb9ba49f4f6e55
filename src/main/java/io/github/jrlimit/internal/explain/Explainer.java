package io.github.jrlimit.internal.explain;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.ByteSizes;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.limits.ProcessLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Tells which bound on this process a failure came from. An instance serves one failure. */
public final class Explainer {
  /** Room for a large stack, or for what malloc adds to a request. */
  private static final long SOME_MEMORY = 16 << 20;

  /** A failed map does not give its size, which for a buffer may be this much. */
  private static final long LARGEST_BUFFER = Integer.MAX_VALUE;

  private final FailureReader reader;
  private final ProcessLimits process;
  private final ProcessFacts facts;
  private final Suspects suspects;
  private final SystemSuspects system;

  public Explainer(
      OwnCalls calls, ProcessLimits process, ProcessFacts facts, SystemSuspects system) {
    this.reader = new FailureReader(calls);
    this.process = process;
    this.facts = facts;
    this.suspects = new Suspects(process, facts);
    this.system = system;
  }

  /** Empty if the failure is of no kind that a limit causes. */
  public Optional<String> explain(Throwable failure) {
    if (failure.getCause() instanceof CarriesVerdict judged) {
      return Optional.of(judged.verdict());
    }
    Optional<Complaint> complaint = reader.read(failure);
    return complaint.isPresent() ? judge(complaint.get()) : Optional.empty();
  }

  /** The verdict on a call that could not open so many files at once, for EMFILE or ENFILE. */
  public String ofShortage(Errno shortage, int needed) {
    Symptom symptom = shortage == Errno.ENFILE ? Symptom.NO_FILE_IN_SYSTEM : Symptom.NO_DESCRIPTOR;
    return judge(new Complaint(symptom, needed)).orElseThrow();
  }

  private Optional<String> judge(Complaint complaint) {
    Optional<Verdict> fullest = Optional.empty();
    for (Verdict verdict : nearBounds(complaint)) {
      if (fullest.isEmpty() || verdict.callsLeft() < fullest.get().callsLeft()) {
        fullest = Optional.of(verdict);
      }
    }
    return fullest.isPresent()
        ? Optional.of(fullest.get().text())
        : whenNoneIsNear(complaint.symptom());
  }

  /** The table of suspects. In a tie, the first is blamed. */
  private List<Verdict> nearBounds(Complaint complaint) {
    return switch (complaint.symptom()) {
      case NO_DESCRIPTOR -> suspects.ownFiles();
      case NO_FILE_IN_SYSTEM -> suspects.systemsFiles();
      case NO_THREAD ->
          both(
              process.rules().nprocCountsThreads() ? suspects.tasks() : List.of(),
              memory(0, SOME_MEMORY));
      case NO_PROCESS -> suspects.tasks();
      case SPAWN_FAILED_WITH_NO_ERRNO -> both(suspects.tasks(), suspects.filesOfSpawn());
      case SPAWN_HELPER_DIED -> suspects.filesOfSpawn();
      case MAP_FAILED -> memory(0, LARGEST_BUFFER);
      case ALLOCATION_FAILED -> memory(complaint.bytes(), SOME_MEMORY);
      case FILE_TOO_LARGE -> suspects.fileSize();
      case NO_INOTIFY_INSTANCE -> both(suspects.ownFiles(), system.inotifyInstances());
      case NO_INOTIFY_WATCH -> system.inotifyWatches();
    };
  }

  /** DATA gets no more than the least leeway, as it does not count the usual map of a file. */
  private List<Verdict> memory(long asked, long leewayOfAs) {
    List<Verdict> near = new ArrayList<>(suspects.memory(Resource.AS, asked, leewayOfAs));
    if (system.dataCountsMaps()) {
      near.addAll(suspects.memory(Resource.DATA, asked, SOME_MEMORY));
    }
    return both(near, system.maps());
  }

  private Optional<String> whenNoneIsNear(Symptom symptom) {
    return switch (symptom) {
      case NO_DESCRIPTOR, NO_FILE_IN_SYSTEM, NO_INOTIFY_INSTANCE ->
          noneIsNear(
              "A file could not be opened",
              count(facts.usage(Resource.NOFILE), "files open"),
              "Files may have been closed since, or the message may be another program's.");
      case NO_THREAD ->
          noneIsNear(
              "A thread could not start",
              count(system.threads(), "threads"),
              system.whatElseStopsAThread());
      case NO_PROCESS, SPAWN_FAILED_WITH_NO_ERRNO ->
          noneIsNear(
              "A program could not start",
              count(system.threads(), "threads"),
              system.whatElseStopsAProcess());
      case MAP_FAILED, ALLOCATION_FAILED ->
          noneIsNear(
              "Memory could not be mapped",
              mappedMemory(),
              "Some may have been freed since, or too much was asked for at once.");
      case FILE_TOO_LARGE ->
          Optional.of(
              "A file grew too large, but this process has no limit on the size of a file."
                  + " The file system may have one.");
      case SPAWN_HELPER_DIED, NO_INOTIFY_WATCH ->
          Optional.empty(); // The JDK has said all there is.
    };
  }

  private static Optional<String> noneIsNear(
      String whatFailed, Optional<String> ownCount, String whatElse) {
    String has = ownCount.isPresent() ? ": the process has " + ownCount.get() : "";
    return Optional.of(
        whatFailed + ", but no limit that can be seen from here is near" + has + ". " + whatElse);
  }

  private static Optional<String> count(OptionalLong count, String what) {
    return count.isPresent() ? Optional.of(count.getAsLong() + " " + what) : Optional.empty();
  }

  private Optional<String> mappedMemory() {
    OptionalLong bytes = facts.usage(Resource.AS);
    return bytes.isPresent()
        ? Optional.of(ByteSizes.rounded(bytes.getAsLong()) + " mapped")
        : Optional.empty();
  }

  private static List<Verdict> both(List<Verdict> first, List<Verdict> second) {
    List<Verdict> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }
}
