package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.check.HeldByOthers;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.Sysctl;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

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

  /** The user's other tasks are no more than all the other tasks of the machine. */
  @Override
  public OptionalLong mostHeldOutOfSight(HeldByOthers held) {
    for (Map.Entry<Cap, Long> ofCap : held.ofCaps().entrySet()) {
      if (ofCap.getKey() instanceof Cap.Total total
          && total.sysctl() == Sysctl.KERNEL_THREADS_MAX) {
        return OptionalLong.of(ofCap.getValue());
      }
    }
    return OptionalLong.empty();
  }

  /** From the outside inwards, as an inner step may be refused until an outer one is taken. */
  @Override
  public List<Step> steps(Plan plan) {
    List<Step> steps = new ArrayList<>(new OuterSteps(snapshot, plan).all());
    List<Step> ofPlace = stepsOfPlace(plan);
    steps.addAll(ofPlace.isEmpty() ? List.of(Step.START_AGAIN) : ofPlace);
    return steps;
  }

  private List<Step> stepsOfPlace(Plan plan) {
    if (snapshot.place().isUnknown()) {
      return new UnknownPlaceSteps(snapshot, plan).all();
    }
    List<Step> steps = new ArrayList<>(stepsOfContainer(plan));
    steps.addAll(stepsOfStarter(plan));
    return steps;
  }

  private List<Step> stepsOfContainer(Plan plan) {
    ContainerSteps steps = new ContainerSteps(snapshot, plan);
    Place place = snapshot.place();
    return place
        .container()
        .map(place.starter().isPresent() ? steps::aroundStarter : steps::ofProgram)
        .orElse(List.of());
  }

  private List<Step> stepsOfStarter(Plan plan) {
    return snapshot.place().starter().map(new StarterSteps(snapshot, plan)::of).orElse(List.of());
  }

  @Override
  public String overrulingScript() {
    return "a script that calls ulimit or prlimit";
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    return Optional.empty();
  }
}
