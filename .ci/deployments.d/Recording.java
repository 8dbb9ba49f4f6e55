import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Prints what a process can see of its place, each file under a line {@code == PATH}. The files in
 * src/test/resources/places are copies of this, less the word that starts each line.
 */
final class Recording {
  private static final List<String> WHOLE_FILES =
      List.of(
          "/proc/self/limits",
          "/proc/self/cgroup",
          "/proc/self/loginuid",
          "/proc/self/uid_map",
          "/proc/1/limits",
          "/proc/loadavg",
          "/proc/sys/fs/nr_open",
          "/proc/sys/kernel/pid_max",
          "/proc/sys/kernel/threads-max");
  private static final List<String> MARKS =
      List.of("/.dockerenv", "/run/.containerenv", "/run/systemd/system");
  private static final List<String> VARIABLES =
      List.of("INVOCATION_ID", "MANAGERPID", "container", "KUBERNETES_SERVICE_HOST");
  private static final List<String> STATUS_FIELDS =
      List.of("Name", "State", "Uid", "NSpid", "Threads", "CapEff", "CapBnd");

  private Recording() {}

  static void print() throws IOException {
    WHOLE_FILES.forEach(file -> printFile(file, _ -> true));
    MARKS.stream().filter(mark -> new File(mark).exists()).forEach(mark -> say("== " + mark));
    printFile("/proc/self/mountinfo", line -> line.contains(" - cgroup"));
    printFile("/proc/" + System.getenv("MANAGERPID") + "/limits", _ -> true);
    say("== /proc/self/environ");
    for (String name : VARIABLES) {
      Optional.ofNullable(System.getenv(name)).ifPresent(value -> say(name + "=" + value));
    }
    String uid = uidOf("self");
    printFile("/etc/passwd", line -> line.contains(":x:" + uid + ":"));
    for (String folder : List.of("/etc/security/limits.d/", "/etc/sysctl.d/")) {
      list(folder).forEach(name -> say("== " + folder + name));
    }
    printUnit("/run/systemd");
    printUnit("/run/user/" + uid + "/systemd");
    printProcesses(uid);
    printCgroups();
  }

  private static void printUnit(String runtimeFolder) throws IOException {
    for (String name : list(runtimeFolder + "/units")) {
      Path link = Path.of(runtimeFolder, "units", name);
      String target = Files.isSymbolicLink(link) ? Files.readSymbolicLink(link).toString() : "";
      if (target.equals(System.getenv("INVOCATION_ID"))) {
        say("== " + link + " -> " + target);
        printFile(runtimeFolder + "/transient/" + name.replace("invocation:", ""), _ -> false);
      }
    }
  }

  /** This one, the first, and those that count against the same user's NPROC. */
  private static void printProcesses(String uid) {
    for (String pid : list("/proc")) {
      boolean counts = !uid.equals("0") && pid.matches("\\d+") && uidOf(pid).equals(uid);
      if (counts || pid.equals("self") || pid.equals("1")) {
        printFile(
            "/proc/" + pid + "/status", line -> STATUS_FIELDS.contains(line.split(":", 2)[0]));
      }
    }
  }

  private static void printCgroups() {
    String own = lines("/proc/self/cgroup").getLast().split(":", 3)[2];
    for (Path folder = Path.of("/sys/fs/cgroup", own);
        folder.startsWith("/sys/fs/cgroup");
        folder = folder.getParent()) {
      printFile(folder + "/pids.max", _ -> true);
      printFile(folder + "/pids.current", _ -> true);
    }
  }

  private static String uidOf(String pid) {
    return lines("/proc/" + pid + "/status").stream()
        .filter(line -> line.startsWith("Uid:"))
        .map(line -> line.split("\t", -1)[1])
        .findFirst()
        .orElse("gone");
  }

  private static void printFile(String file, Predicate<String> wanted) {
    List<String> lines = lines(file);
    if (!lines.isEmpty()) {
      say("== " + file);
      lines.stream().filter(wanted).forEach(Recording::say);
    }
  }

  private static List<String> lines(String file) {
    try {
      return Files.readAllLines(Path.of(file));
    } catch (IOException hidden) {
      return List.of();
    }
  }

  private static List<String> list(String folder) {
    return Stream.ofNullable(new File(folder).list()).flatMap(Stream::of).sorted().toList();
  }

  private static void say(String line) {
    System.out.println("seen " + line.stripTrailing());
  }
}
