package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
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
    steps.addAll(ofPlace.isEmpty() ? List.of(new Step("Then start the program again")) : ofPlace);
    return steps;
  }

  private List<Step> stepsOfPlace(Plan plan) {
    Place place = snapshot.place();
    if (place.isUnknown()) {
      return new UnknownPlaceSteps(snapshot, plan).all();
    }
    ContainerSteps container = new ContainerSteps(snapshot, plan);
    if (place.starter().isEmpty()) {
      return container.ofProgram(place.container().orElseThrow());
    }
    List<Step> steps = new ArrayList<>();
    place.container().map(container::aroundStarter).ifPresent(steps::addAll);
    steps.addAll(new StarterSteps(snapshot, plan).of(place.starter().get()));
    return steps;
  }

  @Override
  public List<String> overrulers(Plan plan) {
    List<String> overrulers = new ArrayList<>();
    if (!stepsOfPlace(plan).isEmpty()) {
      Place place = snapshot.place();
      place
          .container()
          .map(new ContainerSteps(snapshot, plan)::overrulers)
          .ifPresent(overrulers::addAll);
      place
          .starter()
          .map(new StarterSteps(snapshot, plan)::overrulers)
          .ifPresent(overrulers::addAll);
    }
    if (!plan.limits().isEmpty()) {
      overrulers.add(ShellAdvice.SCRIPT);
    }
    return overrulers;
  }

  @Override
  public Optional<Barrier> barrier(Cap cap) {
    return Optional.empty();
  }
}
