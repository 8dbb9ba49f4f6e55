package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Step;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.linux.advice.Place.Service;
import io.github.jrlimit.internal.linux.advice.Place.UserManager;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Steps for one systemd: the system's, or a user's own. See systemd.exec(5) and systemctl(1). */
final class SystemdAdvice {
  private static final String CHANGE_OF_USER =
      "a sudo -u or runuser in the service's command, after which PAM's limits.conf holds";

  /** systemd ignores a LimitNICE above this, infinity too, and it allows all there is. */
  private static final OptionalLong HIGHEST_LIMIT_NICE = OptionalLong.of(40);

  private final String option;
  private final String asWhom;
  private final String unitFolder;

  private SystemdAdvice(String option, String asWhom, String unitFolder) {
    this.unitFolder = unitFolder;
    this.option = option;
    this.asWhom = asWhom;
  }

  /** Takes "", or words such as " on the host". */
  static SystemdAdvice ofSystem(String where) {
    return new SystemdAdvice("", "as root" + where, "/etc/systemd/system/");
  }

  static SystemdAdvice ofUser(Account user, String where) {
    return new SystemdAdvice(" --user", "as " + user.label() + where, "~/.config/systemd/user/");
  }

  /** The drop-in for the service, under this name. A transient service has no unit to change. */
  List<Step> edit(Service service, String dropInName, Changes changes) {
    return service.isTransient() ? List.of() : List.of(edit(nameOf(service), dropInName, changes));
  }

  private Step edit(String unit, String dropInName, Changes changes) {
    List<String> lines = new ArrayList<>(List.of("[Service]"));
    lines.addAll(properties(changes));
    String heading = "Add these lines " + atEndOf(unit, dropInName);
    return new Step(heading, lines)
        .raising(changes.all())
        .overruledBy(List.of("a drop-in whose name sorts later, which \"systemctl cat\" shows"));
  }

  /** The words that say where a unit's lines go, and who puts them there. */
  String atEndOf(String unit, String dropInName) {
    return atEndOf(unitFolder + ShellWords.quote(unit + ".d/" + dropInName));
  }

  String atEndOf(String file) {
    return "at the end of %s, %s. Create the file and its folder if need be"
        .formatted(file, asWhom);
  }

  Step restart(Service service, Changes changes) {
    List<String> overrulers = changes.limits().isEmpty() ? List.of() : List.of(CHANGE_OF_USER);
    if (service.isTransient()) {
      String heading = "Start the service again, with these options added to \"systemd-run%s\"";
      return new Step(heading.formatted(option), options(changes))
          .raising(changes.all())
          .overruledBy(overrulers);
    }
    return new Step("Then restart the service, " + asWhom, reloadAndRestart(nameOf(service)))
        .overruledBy(overrulers);
  }

  List<Step> editManager(UserManager manager, String dropInName, List<LimitRaise> limits) {
    String why =
        manager.limits().areKnown()
            ? "The user's own systemd, %s, has too little to pass on to the service"
            : "The user's own systemd, %s, may have too little to pass on to the service. Leave out"
                + " the steps for it if /proc/PID/limits of that process shows enough";
    return List.of(
        new Step(why.formatted(manager.unit())),
        edit(manager.unit(), dropInName, new Changes(limits, List.of())));
  }

  Step restartManager(UserManager manager) {
    return new Step(
        "Then restart the user's own systemd, %s. That stops all of the user's services"
            .formatted(asWhom),
        reloadAndRestart(manager.unit()));
  }

  List<String> reloadAndRestart(String unit) {
    return List.of("systemctl" + option + " daemon-reload", systemctl("restart", unit));
  }

  /** For a unit that need not restart, such as a slice. It may have no file for "edit" to find. */
  List<Step> setProperties(String unit, Changes changes) {
    String command = systemctl("set-property", unit) + " " + String.join(" ", properties(changes));
    if (!unit.endsWith(".scope") || CgroupNames.isLoginSession(unit)) {
      return List.of(new Step("Run this " + asWhom + ". It takes effect at once", command));
    }
    // A terminal's scope outlives the program, but one from systemd-run ends with it.
    String systemdRun = "\"systemd-run" + option + " --scope\"";
    if (unit.startsWith("run-")) {
      return List.of(new Step("Add these options to " + systemdRun, options(changes)));
    }
    return List.of(
        new Step("If " + systemdRun + " starts the program, add these options", options(changes)),
        new Step("If not, run this " + asWhom + ". It takes effect at once", command));
  }

  private static List<String> options(Changes changes) {
    return properties(changes).stream().map(property -> "-p " + property).toList();
  }

  private static List<String> properties(Changes changes) {
    List<String> properties = new ArrayList<>();
    for (LimitRaise limit : changes.limits()) {
      properties.add(property(limit));
    }
    changes.tasks().ifPresent(tasks -> properties.add("TasksMax=" + tasks));
    changes.memory().ifPresent(bytes -> properties.add("MemoryMax=" + bytes));
    return properties;
  }

  static String property(LimitRaise limit) {
    return "Limit" + limit.resource() + "=" + withinRange(limit).pair("infinity");
  }

  private static LimitRaise withinRange(LimitRaise limit) {
    return switch (limit.resource()) {
      case AS, CORE, CPU, DATA, FSIZE, LOCKS, MEMLOCK, MSGQUEUE -> limit;
      case NOFILE, NPROC, RSS, RTPRIO, RTTIME, SIGPENDING, STACK -> limit;
      case NICE ->
          new LimitRaise(
              Resource.NICE, limit.soft(), Bounds.min(limit.oldHard(), HIGHEST_LIMIT_NICE));
      case KQUEUES, NPTS, PIPEBUF, SBSIZE, SWAP, UMTXP ->
          throw new AssertionError(limit.resource() + " is not on Linux");
    };
  }

  private String systemctl(String verb, String unit) {
    return "systemctl" + option + " " + verb + " " + ShellWords.operand(unit);
  }

  private static String nameOf(Service service) {
    return service.unit().orElse("NAME.service");
  }
}
