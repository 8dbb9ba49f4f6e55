package io.github.jrlimit.internal.linux;

import static io.github.jrlimit.Resource.NOFILE;
import static io.github.jrlimit.Resource.NPROC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.IdleThreads;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;

/** Holds what headroom foretells, and what explain blames, against the failure itself. */
final class Forecasts {
  private Forecasts() {}

  /** The tolerance is for a bound that the rest of the machine uses too. */
  static void assertThreadsRunOutAt(String source, long tolerance) {
    Headroom before = ResourceLimits.current().headroom(NPROC).orElseThrow();
    try (IdleThreads threads = IdleThreads.exhaust()) {
      List<Headroom> atTheFailure = ResourceLimits.current().headroom();
      assertAgree(before, threads.count(), atTheFailure, source, tolerance);
      assertThat(ResourceLimits.explain(threads.refusal()).orElseThrow())
          .contains("set by " + source);
    }
  }

  static void assertFilesRunOutAt(String source, long tolerance) throws IOException {
    Headroom before = ResourceLimits.current().headroom(NOFILE).orElseThrow();
    try (Descriptors files = Descriptors.exhaust()) {
      List<Headroom> atTheFailure = ResourceLimits.current().headroom();
      assertAgree(before, files.files().size(), atTheFailure, source, tolerance);
      assertThat(ResourceLimits.explain(new FileNotFoundException(files.refusal())).orElseThrow())
          .endsWith("set by " + source + ".");
    }
  }

  static void assertAgree(
      Headroom before, long obtained, List<Headroom> atTheFailure, String source, long tolerance) {
    assertThat(before.source()).isEqualTo(source);
    assertThat(obtained)
        .as("%s", before)
        .isPositive()
        .isCloseTo(before.remaining(), within(tolerance));
    Headroom first = atTheFailure.getFirst();
    assertThat(first.resource()).as("%s", atTheFailure).isEqualTo(before.resource());
    assertThat(first.source()).as("%s", atTheFailure).isEqualTo(source);
    assertThat(first.remaining()).as("%s", atTheFailure).isLessThanOrEqualTo(tolerance);
  }
}
