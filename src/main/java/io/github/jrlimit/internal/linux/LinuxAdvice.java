package io.github.jrlimit.internal.linux;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advice;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.advice.Steps;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.text.ResourceNames;
import io.github.jrlimit.internal.text.Ulimit;
import java.io.File;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Advice in the words of systemd, Docker, Kubernetes, sysctl, limits.conf and bash. */
public record LinuxAdvice(Place place) implements Advice {
  private static final String SYSCTL = "in any case, as root on the host";
  private static final String SYSCTL_D = "and to outlast a reboot, in /etc/sysctl.d/99-limits.conf";
  private static final String CGROUP = "for each cgroup that no other step changes, as its owner";
  private static final String MANAGER =
      "also \"systemctl edit %s\" as root, which bounds its units";
  private static final String DOCKER = "Docker or Podman";
  private static final String K8S = "Kubernetes";
  private static final String PAM = "/etc/security/limits.conf, from the next login";

  static Advice of(ProcessFolder process) {
    return new LinuxAdvice(Place.of(process));
  }

  @Override
  public List<Step> steps(Collection<Remedy> limits, Map<Cap, Long> caps) {
    String first =
        switch (place.kind()) {
          case KUBERNETES -> K8S;
          case CONTAINER -> DOCKER;
          case SERVICE -> systemd();
          case LOGIN -> PAM;
          case UNKNOWN -> SYSCTL;
        };
    Steps steps = new Steps(first, manager(), SYSCTL, SYSCTL_D, CGROUP, systemd(), DOCKER, K8S);
    limits.forEach(limit -> addLimit(steps, limit));
    for (Cap cap : caps.keySet()) {
      if (cap instanceof Cap.InCgroup) {
        addCgroup(steps, cap, caps.get(cap));
      } else {
        steps.add(SYSCTL, "sysctl -w " + cap.source() + "=" + caps.get(cap));
        steps.add(SYSCTL_D, cap.source() + " = " + caps.get(cap));
      }
    }
    return steps.addShell("bash", Ulimit.BASH, limits).toList();
  }

  private void addLimit(Steps steps, Remedy limit) {
    Resource resource = limit.resource();
    // systemd ignores a NICE above 40, infinity too.
    boolean tooNice = resource == Resource.NICE && limit.hard().orElse(41) > 40;
    String pair = tooNice ? limit.soft().orElseThrow() + ":40" : limit.pair("infinity");
    String unitLine = "Limit" + resource + "=" + pair;
    steps.add(systemd(), unitLine);
    if (!manager().isEmpty() && limit.raisesHard()) {
      steps.add(manager(), unitLine);
    }
    if (resource != Resource.AS) { // Docker refuses it.
      steps.add(DOCKER, "--ulimit " + ResourceNames.lowerCase(resource) + "=" + limit.pair("-1"));
    }
    steps.add(K8S, "# Limits come from the node's runtime: set them in its systemd unit.");
    if (place.kind() == Place.Kind.KUBERNETES) {
      steps.add(K8S, unitLine);
    }
    if (place.user().isPresent() && resource != Resource.RTTIME) { // Most releases of PAM lack it.
      boolean same = limit.soft().equals(limit.hard());
      steps.add(PAM, pamLine(resource, same ? "-" : "soft", limit.soft()));
      steps.add(PAM, pamLine(resource, same ? "-" : "hard", limit.hard()));
    }
  }

  private String pamLine(Resource resource, String type, OptionalLong bound) {
    String value =
        switch (resource) {
          case CPU -> Ulimit.value(bound, 60, "unlimited");
          case NICE -> Integer.toString(20 - Math.clamp(bound.orElse(40), 1, 40));
          default -> Ulimit.value(bound, Ulimit.BASH.unit(resource), "unlimited");
        };
    return String.join(" ", place.user().get(), type, ResourceNames.lowerCase(resource), value);
  }

  private void addCgroup(Steps steps, Cap cap, long amount) {
    boolean tasks = cap.source().endsWith("/pids.max");
    // The kernel rounds memory down to pages.
    long value = tasks ? amount : Math.ceilDiv(amount, 1 << 20) << 20;
    String property = (tasks ? "TasksMax=" : "MemoryMax=") + value;
    String cgroup = new File(cap.source()).getParentFile().getName();
    if (place.services().isEmpty() || cgroup.equals(place.services().getLast())) {
      steps.add(systemd(), property);
    }
    if (!cgroup.matches(".*\\.(slice|scope|service)")) {
      steps.add(CGROUP, "echo " + value + " > " + quote(cap.source()));
    } else if (place.services().isEmpty() || !cgroup.equals(place.services().getLast())) {
      String user = cap.source().matches(".*/user@\\d+\\.service/.*/.*") ? "--user " : "";
      steps.add(CGROUP, "systemctl " + user + "set-property " + quote(cgroup) + " " + property);
    }
    steps.add(DOCKER, (tasks ? "--pids-limit " : "--memory ") + value);
    String where = tasks ? "  # in the kubelet's configuration" : "  # under resources.limits";
    steps.add(K8S, (tasks ? "podPidsLimit: " : "memory: ") + value + where);
  }

  private String systemd() {
    String edit = ", with \"systemctl " + (manager().isEmpty() ? "" : "--user ") + "edit ";
    String unit = place.services().isEmpty() ? "" : edit + quote(place.services().getLast()) + "\"";
    return "systemd" + unit + ", under [Service]";
  }

  /** The heading for a user's own systemd, if the process is one of its services. */
  private String manager() {
    return place.services().size() > 1 ? MANAGER.formatted(quote(place.services().getFirst())) : "";
  }

  private static String quote(String word) {
    return word.matches("[\\w/][\\w@./-]*") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
