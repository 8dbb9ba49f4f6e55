package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.text.ResourceNames;
import java.util.ArrayList;
import java.util.List;

/** Podman's options, and the same in a Quadlet file, as the two look alike from inside. */
final class PodmanAdvice {
  private PodmanAdvice() {}

  static List<Step> steps(Changes changes) {
    List<Step> steps = new ArrayList<>(RunOptions.steps("Podman", "podman", changes));
    steps.addAll(
        Step.ifAny(
            "With Quadlet, set these under [Container] instead. Then run \"systemctl daemon-reload\""
                + " and \"systemctl restart NAME.service\", with --user if it is a user's",
            quadletKeys(changes),
            RunOptions.raisedBy(changes)));
    return steps;
  }

  /** Rootless Podman keeps one user namespace for all of its owner's containers, until told. */
  static List<Step> renewNamespace(Account owner, List<LimitRaise> raisedOnHost) {
    List<String> kept =
        raisedOnHost.stream()
            .map(LimitRaise::resource)
            .filter(PodmanAdvice::isKeptByNamespace)
            .map(ResourceNames::lowerCase)
            .toList();
    if (kept.isEmpty()) {
      return List.of();
    }
    String heading =
        "If you added a line for %s, Podman still has the old limit. Run this as %s on the host,"
            + " which stops all of that user's containers";
    return List.of(
        new Step(
            heading.formatted(String.join(" or ", kept), owner.label()), "podman system migrate"));
  }

  /** A user namespace keeps some limits as its creator had them: create_user_ns in the kernel. */
  private static boolean isKeptByNamespace(Resource resource) {
    return switch (resource) {
      case MSGQUEUE, NPROC, SIGPENDING -> true;
      case MEMLOCK -> false; // It is kept too, but only for shared memory, and not for mlock.
      case AS, CORE, CPU, DATA, FSIZE, LOCKS, NICE, NOFILE, RSS, RTPRIO, RTTIME, STACK -> false;
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP -> false; // Linux lacks these.
    };
  }

  /** See podman-systemd.unit(5). The key Memory= came only with Podman 5.5. */
  private static List<String> quadletKeys(Changes changes) {
    List<String> lines = new ArrayList<>();
    for (LimitRaise limit : RunOptions.settable(changes)) {
      lines.add("Ulimit=" + RunOptions.ulimit(limit));
    }
    changes.tasks().ifPresent(tasks -> lines.add("PidsLimit=" + tasks));
    changes.memory().ifPresent(bytes -> lines.add("PodmanArgs=--memory=" + bytes));
    return lines;
  }
}
