package io.github.jrlimit.internal.linux.advice;

import io.github.jrlimit.internal.linux.proc.KernelFiles;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A user.
 *
 * @param name empty if it is unknown, or would mean something else in limits.conf, as "@staff" does
 */
record Account(long uid, Optional<String> name) {
  /** As in "app-1". */
  private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.-]*");

  static Account unnamed(long uid) {
    return new Account(uid, Optional.empty());
  }

  /** From a line such as "app:x:1000:1000::/:/bin/sh". The property user.name may say anything. */
  static Account find(long uid, FilesAndVariables visible) {
    String accounts = KernelFiles.read(visible.file("/etc/passwd")).orElse("");
    for (String line : KernelFiles.lines(accounts)) {
      String[] fields = line.split(":", 4);
      if (fields.length == 4 && fields[2].equals(Long.toString(uid))) {
        return new Account(uid, Optional.of(fields[0]).filter(PLAIN_NAME.asMatchPredicate()));
      }
    }
    return unnamed(uid);
  }

  /** For a sentence: "app", or "user 1000". */
  String label() {
    return name.orElse("user " + uid);
  }
}
