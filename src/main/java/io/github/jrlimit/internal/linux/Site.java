package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.bindings.linux.resource_h;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that the steps for one process depend on, read when it is checked.
 *
 * @param user its real user; empty without /proc
 * @param pamFile the file of limits that PAM reads last
 * @param sysctlFile the file of sysctls that the host reads last
 * @param rootIsPowerless whether the process is root, and still may not raise a hard limit
 */
record Site(
    Place place,
    CgroupTree cgroups,
    Optional<Account> user,
    String pamFile,
    String sysctlFile,
    boolean rootIsPowerless) {
  static Site read(ProcessFolder process) {
    Surroundings surroundings = Surroundings.read(process);
    Cgroups cgroups = Cgroups.read(process);
    Place place = new PlaceFinder(process, surroundings, cgroups).find();
    OptionalLong uid = process.status().realUid();
    boolean isRoot = uid.equals(OptionalLong.of(0));
    return new Site(
        place,
        CgroupTree.read(cgroups, place),
        uid.isPresent()
            ? Optional.of(Account.find(uid.getAsLong(), surroundings))
            : Optional.empty(),
        ConfigFolder.PAM_LIMITS.lastFile(surroundings),
        place.container().isPresent()
            ? ConfigFolder.SYSCTL.likelyLastFile()
            : ConfigFolder.SYSCTL.lastFile(surroundings),
        isRoot && !new Privileges(process).has(resource_h.CAP_SYS_RESOURCE()));
  }
}
