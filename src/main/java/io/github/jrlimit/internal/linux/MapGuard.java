package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.explain.Wording;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import io.github.jrlimit.internal.platform.Platform;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A JVM with no memory map free dies when it next needs room for a class. So the first explanation,
 * which loads the classes of all later ones, is made only if a map is free.
 */
final class MapGuard {
  private final ProcFs proc;
  private volatile boolean isPastFirstCall;

  MapGuard(ProcFs proc) {
    this.proc = proc;
  }

  Optional<String> explain(Throwable failure, Platform platform) {
    if (isPastFirstCall) {
      return platform.explainer().explain(failure);
    }
    OptionalLong most = proc.sysctl(LinuxSuspects.MAX_MAP_COUNT);
    if (most.isPresent() && proc.ownMaps().orElse(0) >= most.getAsLong()) {
      return Optional.of(
          (Wording.RAN_OUT_OF + Wording.MAPS + ": " + most.getAsLong() + " of " + most.getAsLong())
              + (Wording.IN_USE_SET_BY + LinuxSuspects.MAX_MAP_COUNT)
              + ". That leaves no room to look into the failure itself.");
    }
    Optional<String> answer = platform.explainer().explain(failure);
    isPastFirstCall = true;
    return answer;
  }
}
