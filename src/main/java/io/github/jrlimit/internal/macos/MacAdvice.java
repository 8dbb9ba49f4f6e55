package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.Advice;
import io.github.jrlimit.internal.advice.Remedy;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.advice.Steps;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.text.Ulimit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;

/** Advice in the words of sysctl, launchd and bash. */
public record MacAdvice() implements Advice {
  /** What JDK 22 cuts soft NOFILE to as it starts. Later ones cut it to 2^20. */
  private static final OptionalLong JVM_FILES = OptionalLong.of(10_240);

  private static final String AT_BOOT =
      "and to outlast a reboot, as arguments of /usr/sbin/sysctl in a LaunchDaemon with RunAtLoad";
  private static final String JAVA = "in any case for java, as JDK 22 lowers soft NOFILE to 10240";

  static Advice create() {
    return new MacAdvice();
  }

  @Override
  public List<Step> steps(Collection<Remedy> limits, Map<Cap, Long> caps) {
    Steps steps = new Steps();
    for (Cap cap : caps.keySet()) {
      steps.add("in any case, as root", "sysctl -w " + cap.source() + "=" + caps.get(cap));
      if (cap.source().equals("kern.maxproc")) {
        steps.add(
            "in any case, as root", "# If that is refused, it is above a bound fixed at boot.");
      }
      steps.add(AT_BOOT, "<string>" + cap.source() + "=" + caps.get(cap) + "</string>");
    }
    addPlist(steps, "Soft", limits);
    addPlist(steps, "Hard", limits.stream().filter(Remedy::raisesHard).toList());
    for (Remedy limit : limits) {
      if (limit.resource() == Resource.NOFILE && Bounds.exceeds(limit.soft(), JVM_FILES)) {
        steps.add(JAVA, "-XX:-MaxFDLimit");
      }
    }
    return steps.addShell("bash", Ulimit.BASH, limits).toList();
  }

  private static void addPlist(Steps steps, String kind, Collection<Remedy> limits) {
    Map<String, Long> values = new LinkedHashMap<>();
    long infinity = new MacAbi().infinity();
    for (Remedy limit : limits) { // AS and RSS share a key, which gets the higher value.
      values.merge(launchdKey(limit.resource()), limit.soft().orElse(infinity), Math::max);
    }
    StringJoiner dict =
        new StringJoiner("", "<key>" + kind + "ResourceLimits</key><dict>", "</dict>");
    values.forEach((key, n) -> dict.add("<key>%s</key><integer>%s</integer>".formatted(key, n)));
    if (!limits.isEmpty()) {
      steps.add("launchd, in the job's plist", dict.toString());
    }
  }

  private static String launchdKey(Resource resource) {
    return switch (resource) {
      case AS, RSS -> "ResidentSetSize";
      case CORE -> "Core";
      case CPU -> "CPU";
      case DATA -> "Data";
      case FSIZE -> "FileSize";
      case MEMLOCK -> "MemoryLock";
      case NOFILE -> "NumberOfFiles";
      case NPROC -> "NumberOfProcesses";
      case STACK -> "Stack";
      default -> throw new AssertionError(resource);
    };
  }
}
