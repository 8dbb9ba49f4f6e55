package io.github.jrlimit.internal.linux.advice;

/** A folder whose .conf files are read in the order of their names, so that the last one wins. */
enum ConfigFolder {
  PAM_LIMITS("/etc/security/limits.d"),
  SYSCTL("/etc/sysctl.d");

  /** Letters sort after the digits that most names begin with, as in 99-sysctl.conf. */
  static final String LATE_NAME = "zz-limits.conf";

  private final String path;

  ConfigFolder(String path) {
    this.path = path;
  }

  /** For a folder that cannot be seen, as the host's cannot from a container. */
  String likelyLastFile() {
    return path + "/" + LATE_NAME;
  }

  /** That same file, unless one that is there sorts later still. */
  String lastFile(FilesAndVariables visible) {
    String last = LATE_NAME;
    for (String name : visible.list(path)) {
      if (name.endsWith(".conf") && name.compareTo(last) > 0) {
        last = name;
      }
    }
    return path + "/" + last;
  }
}
