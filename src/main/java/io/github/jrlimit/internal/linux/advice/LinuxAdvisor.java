package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Advice for one Linux process, from what could be seen of it when it was checked. */
public record LinuxAdvisor(Site site) implements Advisor {
  public static Advisor of(Abi abi, ProcessFolder process) {
    return new LinuxAdvisor(Site.read(abi, process));
  }

  @Override
  public String describe(Resource resource) {
    return resource == Resource.NPROC ? "threads" : resource.description();
  }

  @Override
  public boolean hidesOtherProcesses() {
    return site.place().container().isPresent();
  }

  /** From the outside inwards, as an inner step may be refused until an outer one is taken. */
  @Override
  public List<Step> steps(Plan plan) {
    List<Step> steps = new ArrayList<>(new OuterSteps(site, plan).all());
    List<Step> ofPlace = stepsOfPlace(plan);
    steps.addAll(ofPlace.isEmpty() ? List.of(new Step("Then start the program again")) : ofPlace);
    return steps;
  }

  private List<Step> stepsOfPlace(Plan plan) {
    Place place = site.place();
    if (place.isUnknown()) {
      return new UnknownPlaceSteps(site, plan).all();
    }
    List<Step> steps = new ArrayList<>();
    place.container().map(new ContainerSteps(site, plan)::of).ifPresent(steps::addAll);
    place.starter().map(new StarterSteps(site, plan)::of).ifPresent(steps::addAll);
    return steps;
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    return Optional.empty();
  }
}
