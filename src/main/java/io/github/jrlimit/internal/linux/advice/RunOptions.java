package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Raise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.text.ResourceNames;
import java.util.ArrayList;
import java.util.List;

/** What "docker run" and "podman run" have in common. CRI-O spells a limit as they do. */
final class RunOptions {
  static final String UNLIMITED = "-1";

  private RunOptions() {}

  /** The step for the command line. Takes "Docker" and "docker", or "Podman" and "podman". */
  static List<Step> steps(String tool, String command, Changes changes) {
    List<String> lines = new ArrayList<>();
    for (LimitRaise limit : settable(changes)) {
      lines.add("--ulimit " + ulimit(limit));
    }
    changes.tasks().ifPresent(tasks -> lines.add("--pids-limit " + tasks));
    changes.memory().ifPresent(bytes -> lines.add("--memory " + bytes));
    String heading =
        "With %s, give \"%s run\" these options in place of any older values, and re-create the container";
    return Step.ifAny(
        heading.formatted(tool, command),
        lines,
        raisedBy(changes),
        "a container that was only restarted, and not re-created");
  }

  /** What the options cannot do by themselves. */
  static List<Step> remarks(Changes changes) {
    List<Step> remarks = new ArrayList<>();
    if (changes.memory().isPresent()) {
      remarks.add(
          new Step("If the container has a limit on memory plus swap, raise that by as much"));
    }
    for (LimitRaise limit : unsettable(changes)) {
      String heading =
          "No option of a container sets %s. Raise it in the container's entry point, or in the"
              + " service or shell that runs the container's engine, whichever lowered it";
      remarks.add(new Step(heading.formatted(limit.resource())).raising(List.of(limit)));
    }
    return remarks;
  }

  /** What these options, or the same keys in a file, raise. */
  static List<Raise> raisedBy(Changes changes) {
    return changes.withLimits(settable(changes)).all();
  }

  static List<LimitRaise> settable(Changes changes) {
    return changes.limits().stream().filter(limit -> hasOption(limit.resource())).toList();
  }

  static List<LimitRaise> unsettable(Changes changes) {
    return changes.limits().stream().filter(limit -> !hasOption(limit.resource())).toList();
  }

  /** See ulimitNameMapping in Docker's go-units. */
  private static boolean hasOption(Resource resource) {
    return switch (resource) {
      case CORE, CPU, DATA, FSIZE, LOCKS, MEMLOCK, MSGQUEUE, NICE -> true;
      case NOFILE, NPROC, RSS, RTPRIO, RTTIME, SIGPENDING, STACK -> true;
      case AS -> false;
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> false; // Linux lacks these.
    };
  }

  /** As in "nofile=1024:4096". */
  static String ulimit(LimitRaise limit) {
    return ResourceNames.lowerCase(limit.resource()) + "=" + limit.pair(UNLIMITED);
  }
}
