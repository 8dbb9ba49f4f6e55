package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.kernel.Cap;
import io.github.jrlimit.internal.kernel.CgroupFile;
import io.github.jrlimit.internal.linux.proc.Cgroups;
import io.github.jrlimit.internal.linux.proc.KernelFiles;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What advice must know of the cgroups around one process, each by its folder.
 *
 * @param withSwap in version 1, the limit on memory plus swap, where one is set
 * @param withoutRealTime in version 1, those with no real-time budget, outermost first
 */
record CgroupTree(
    Map<File, CgroupOwner> owners, Map<File, Long> withSwap, List<File> withoutRealTime) {
  static final String WITH_SWAP_FILE = "memory.memsw.limit_in_bytes";

  static CgroupTree read(Cgroups cgroups, Place place) {
    List<File> memory = folders(cgroups, "memory");
    List<File> cpu = folders(cgroups, "cpu");
    Map<File, CgroupOwner> owners = new HashMap<>();
    for (List<File> folders : List.of(folders(cgroups, "pids"), memory, cpu)) {
      owners.putAll(CgroupOwner.ofEach(folders, place));
    }
    Map<File, Long> withSwap = new HashMap<>();
    for (File folder : memory) {
      KernelFiles.readNumber(new File(folder, WITH_SWAP_FILE))
          .ifPresent(limit -> withSwap.put(folder, limit));
    }
    return new CgroupTree(
        owners, withSwap, cpu.stream().filter(CgroupTree::lacksRealTime).toList());
  }

  CgroupOwner ownerOf(Cap.InCgroup cap) {
    if (cap.file() == CgroupFile.HIERARCHICAL_MEMORY_LIMIT) {
      return CgroupOwner.OUT_OF_SIGHT;
    }
    // The process may have been moved, or have ended, since the cap was read.
    return owners.getOrDefault(cap.folder(), CgroupOwner.OUT_OF_SIGHT);
  }

  private static List<File> folders(Cgroups cgroups, String controller) {
    return cgroups.forController(controller).map(cgroups::folders).orElse(List.of());
  }

  private static boolean lacksRealTime(File folder) {
    File budget = new File(folder, CgroupFile.CPU_RT_RUNTIME_US.fileName());
    return KernelFiles.readNumber(budget).equals(OptionalLong.of(0));
  }
}
