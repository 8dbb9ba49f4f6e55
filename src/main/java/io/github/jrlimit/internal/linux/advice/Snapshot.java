package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.advice.CapRaise;
import io.github.jrlimit.internal.advice.LimitRaise;
import io.github.jrlimit.internal.advice.Plan;
import io.github.jrlimit.internal.advice.ShellAdvice;
import io.github.jrlimit.internal.bindings.linux.resource_h;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.linux.proc.Cgroups;
import io.github.jrlimit.internal.linux.proc.Privileges;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that the steps for one process depend on, read when it is checked.
 *
 * @param user its real user; empty without /proc
 * @param pamFile the file of limits that PAM reads last
 * @param sysctlFile the file of sysctls that the host reads last
 * @param dropInName the name of a drop-in that systemd reads last
 * @param isRealRoot whether the process is root outside any user namespace
 * @param rootIsPowerless whether the process is root, and still may not raise a hard limit
 */
record Snapshot(
    Place place,
    CgroupTree cgroups,
    Optional<Account> user,
    String pamFile,
    String sysctlFile,
    String dropInName,
    boolean isRealRoot,
    boolean rootIsPowerless) {
  static final String ON_HOST = " on the host";

  static Snapshot read(Abi abi, ProcessFolder process) {
    FilesAndVariables visible = FilesAndVariables.read(process);
    Cgroups cgroups = Cgroups.read(process);
    Place place = new PlaceFinder(abi, process, visible, cgroups).find();
    OptionalLong uid = process.status().realUid();
    boolean isRoot = uid.equals(OptionalLong.of(0));
    Privileges privileges = new Privileges(process);
    return new Snapshot(
        place,
        CgroupTree.read(cgroups, place),
        uid.isPresent() ? Optional.of(Account.find(uid.getAsLong(), visible)) : Optional.empty(),
        ConfigFolder.PAM_LIMITS.lastFile(visible),
        place.container().isPresent()
            ? ConfigFolder.SYSCTL.likelyLastFile()
            : ConfigFolder.SYSCTL.lastFile(visible),
        DropIns.lateName(place, visible),
        privileges.isRealRoot(),
        isRoot && !privileges.has(resource_h.CAP_SYS_RESOURCE()));
  }

  /** The words, if any are needed, for a command that must run outside any container. */
  String onHostWords() {
    return place.container().isPresent() || place.isUnknown() ? ON_HOST : "";
  }

  /** The words, if any are needed, for a command that must run beside the process. */
  String inContainerWords() {
    return place.container().isPresent() ? " in the container" : "";
  }

  /** These limits, and those caps of the plan that one owner sets. */
  Changes changesOf(Plan plan, CgroupOwner owner, List<LimitRaise> limits) {
    List<CapRaise> owned =
        plan.caps().stream()
            .filter(
                raise -> raise.cap() instanceof Cap.InCgroup cap && cgroups.ownerOf(cap) == owner)
            .toList();
    return new Changes(limits, owned);
  }

  /** Those of the limits that a shell here can set. */
  List<LimitRaise> possibleInShell(List<LimitRaise> limits) {
    return limits.stream()
        .filter(limit -> !(rootIsPowerless && ShellAdvice.BASH.needsRoot(limit)))
        .toList();
  }

  /** Empty if the user is unknown. */
  Optional<PamAdvice> pam() {
    return user.map(account -> new PamAdvice(account, pamFile, inContainerWords()));
  }

  /** The system's systemd, for a command that must run beside the process. */
  SystemdAdvice nearestSystemd() {
    return SystemdAdvice.ofSystem(inContainerWords());
  }

  /** It has a name only if it is the process's own user. */
  Account account(long uid) {
    return user.filter(account -> account.uid() == uid).orElse(Account.unnamed(uid));
  }
}
