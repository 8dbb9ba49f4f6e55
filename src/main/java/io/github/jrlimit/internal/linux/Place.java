package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.kernel.Pid;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a process runs, as far as that can be told.
 *
 * @param services the systemd services around it, outermost first; none if it is in a scope
 * @param user how limits.conf names its user alone
 */
record Place(Kind kind, List<String> services, Optional<String> user) {
  enum Kind {
    KUBERNETES,
    CONTAINER,
    SERVICE,
    LOGIN,
    UNKNOWN
  }

  static Place of(ProcessFolder process) {
    String path = Cgroups.read(process).forController("name=systemd").map(Cgroup::path).orElse("");
    List<String> services =
        Stream.of(path.replaceFirst(".*\\.scope", "").split("/"))
            .filter(name -> name.endsWith(".service"))
            .toList();
    Predicate<String> has = name -> process.file("root/" + name).filter(File::exists).isPresent();
    Kind kind;
    if (path.contains("kubepods")
        || ("\0" + process.read("environ").orElse("")).contains("\0KUBERNETES_SERVICE_HOST=")) {
      kind = Kind.KUBERNETES;
    } else if (path.matches(".*(docker|libpod)[-/]\\p{XDigit}{64}.*")
        || has.test(".dockerenv")
        || has.test("run/.containerenv")) {
      kind = Kind.CONTAINER;
    } else if (!services.isEmpty()) {
      kind = Kind.SERVICE;
    } else {
      kind = path.startsWith("/user.slice/") ? Kind.LOGIN : Kind.UNKNOWN;
    }
    return new Place(
        kind,
        services,
        process.status().realUid().stream().mapToObj(uid -> user(process.proc(), uid)).findFirst());
  }

  /** A plain name, or else a range of one uid. The property user.name may say anything. */
  private static String user(ProcFs proc, long uid) {
    String accounts = new ProcessFolder(proc, Pid.SELF).read("root/etc/passwd").orElse("");
    Matcher account = Pattern.compile("(?m)^(\\w[\\w.-]*):[^:\n]*:" + uid + ":").matcher(accounts);
    return account.find() ? account.group(1) : uid + ":" + uid;
  }
}
