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
public record LinuxAdvisor(Snapshot snapshot) implements Advisor {
  public static Advisor of(Abi abi, ProcessFolder process) {
    return new LinuxAdvisor(Snapshot.read(abi, process));
  }

  @Override
  public String describe(Resource resource) {
    return resource == Resource.NPROC ? "threads" : resource.description();
  }

  @Override
  public boolean hidesOtherProcesses() {
    return snapshot.place().container().isPresent();
  }

  /** From the outside inwards, as an inner step may be refused until an outer one is taken. */
  @Override
  public List<Step> steps(Plan plan) {
    List<Step> steps = new ArrayList<>(new OuterSteps(snapshot, plan).all());
    List<Step> ofPlace = stepsOfPlace(plan);
    steps.addAll(ofPlace.isEmpty() ? List.of(new Step("Then start the program again")) : ofPlace);
    return steps;
  }

  private List<Step> stepsOfPlace(Plan plan) {
    Place place = snapshot.place();
    if (place.isUnknown()) {
      return new UnknownPlaceSteps(snapshot, plan).all();
    }
    List<Step> steps = new ArrayList<>();
    place.container().map(new ContainerSteps(snapshot, plan)::of).ifPresent(steps::addAll);
    place.starter().map(new StarterSteps(snapshot, plan)::of).ifPresent(steps::addAll);
    return steps;
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    return Optional.empty();
  }
}
