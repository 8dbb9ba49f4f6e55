package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * Keys for the plist of a launchd job; see launchd.plist(5). A limit that the plist leaves out
 * stays as it is (job_setup_attributes in launchd), so a hard limit is named only if it must go up.
 */
final class LaunchdAdvice {
  private LaunchdAdvice() {}

  static List<Step> steps(List<LimitRaise> limits) {
    List<String> lines = new ArrayList<>(dictionary("SoftResourceLimits", limits));
    lines.addAll(
        dictionary("HardResourceLimits", limits.stream().filter(LimitRaise::raisesHard).toList()));
    return Step.ifAny(
        "If launchd starts the program, merge these keys into the job's plist, and reload the job"
            + " with \"launchctl bootout\" and \"launchctl bootstrap\"",
        lines,
        limits,
        "a job that was only restarted, and not booted out");
  }

  private static List<String> dictionary(String name, List<LimitRaise> limits) {
    if (limits.isEmpty()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(List.of("<key>" + name + "</key>", "<dict>"));
    for (LimitRaise limit : limits) {
      long value = limit.soft().orElse(new MacAbi().infinity());
      lines.add("  <key>%s</key><integer>%s</integer>".formatted(key(limit.resource()), value));
    }
    lines.add("</dict>");
    return lines;
  }

  private static String key(Resource resource) {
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
      case KQUEUES,
          LOCKS,
          MSGQUEUE,
          NICE,
          NPTS,
          PIPEBUF,
          RTPRIO,
          RTTIME,
          SBSIZE,
          SIGPENDING,
          SWAP,
          UMTXP ->
          throw new AssertionError(resource + " is not on macOS");
    };
  }
}
