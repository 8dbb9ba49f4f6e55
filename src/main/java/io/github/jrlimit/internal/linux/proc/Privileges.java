package io.github.jrlimit.internal.linux.proc;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The privileges of one process that lift a limit. They do so only in the initial user namespace,
 * and not for the root of a rootless container; see user_namespaces(7).
 */
public final class Privileges {
  /** The uid_map of the initial namespace: from 0, to 0, every uid. */
  private static final List<String> EVERY_UID = List.of("0", "0", "4294967295");

  /** The link to the initial namespace, whose number is PROC_USER_INIT_INO in the kernel. */
  private static final String INITIAL_NAMESPACE = "user:[4026531837]";

  private final ProcessFolder process;

  /** Empty until it is first needed. */
  private Optional<Boolean> inInitialNamespace = Optional.empty();

  public Privileges(ProcessFolder process) {
    this.process = process;
  }

  public boolean isRealRoot() {
    return process.status().realUid().equals(OptionalLong.of(0)) && isInInitialNamespace();
  }

  /** Takes a {@code CAP_} constant. */
  public boolean has(int capability) {
    return process.status().hasEffectiveCapability(capability) && isInInitialNamespace();
  }

  private boolean isInInitialNamespace() {
    if (inInitialNamespace.isEmpty()) {
      inInitialNamespace = Optional.of(findIfInInitialNamespace());
    }
    return inInitialNamespace.get();
  }

  private boolean findIfInInitialNamespace() {
    File uidMap = process.file("uid_map").orElseThrow(); // Its status has been read.
    Optional<String> mapping = KernelFiles.read(uidMap);
    if (mapping.isEmpty()) {
      // A kernel that is built without user namespaces has no such file.
      return !uidMap.exists() && uidMap.getParentFile().exists();
    }
    if (!KernelFiles.words(mapping.get()).equals(EVERY_UID)) {
      return false;
    }
    // Root can give another namespace the same map, but not the same number. Only NIO reads a link.
    // The JVM has loaded that to open a jar; if not, reading the map has shown a free descriptor.
    try {
      Path link = process.file("ns/user").orElseThrow().toPath();
      return Files.readSymbolicLink(link).toString().equals(INITIAL_NAMESPACE);
    } catch (IOException ofAnotherUser) {
      return true;
    }
  }
}
