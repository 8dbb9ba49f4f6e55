package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Cap;
import java.util.List;
import java.util.Optional;

/** Advice for one Linux process, from what could be seen of it when it was checked. */
record LinuxAdvisor(Site site) implements Advisor {
  static Advisor of(ProcessFolder process) {
    return new LinuxAdvisor(Site.read(process));
  }

  @Override
  public boolean hidesOtherProcesses() {
    return site.place().container().isPresent();
  }

  @Override
  public List<Step> steps(Plan plan) {
    return new LinuxSteps(site, plan).all();
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    return Optional.empty();
  }
}
