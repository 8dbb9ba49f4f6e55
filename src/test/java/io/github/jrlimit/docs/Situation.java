package io.github.jrlimit.docs;

import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Descriptors;
import io.github.jrlimit.support.Libc;
import io.github.jrlimit.support.Witness;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What a snippet meets: how its JVM is prepared, and what its call of {@code doWork} does. */
enum Situation {
  ORDINARY,
  NO_SUCH_FILE,
  NO_DESCRIPTOR,
  NO_THREAD,
  FULL_HEAP,
  LITTLE_ADDRESS_SPACE,
  GOOD_SETTING,
  SETTING_FOR_FREEBSD;

  /** Held, so that the collector does not close the files. */
  private static final List<Descriptors> HELD = new ArrayList<>();

  void prepare() throws IOException {
    switch (this) {
      case ORDINARY, NO_SUCH_FILE, NO_DESCRIPTOR, NO_THREAD, FULL_HEAP -> {}
      case LITTLE_ADDRESS_SPACE -> {
        long mapped = Witness.status("VmSize") * 1024;
        ResourceLimits.current().setSoft(Resource.AS, mapped + (200 << 20));
      }
      case GOOD_SETTING -> configure("nofile=2048");
      case SETTING_FOR_FREEBSD -> configure("nofile=2048, kqueues=10");
    }
  }

  /** Prints the limit at the end, even if the snippet throws. */
  private static void configure(String limits) {
    System.setProperty("app.limits", limits);
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> System.out.print(Witness.own(Resource.NOFILE))));
  }

  void work() throws IOException {
    switch (this) {
      case ORDINARY, LITTLE_ADDRESS_SPACE, GOOD_SETTING, SETTING_FOR_FREEBSD -> {}
      case NO_SUCH_FILE -> new FileInputStream("missing").close();
      case NO_DESCRIPTOR -> {
        HELD.add(Descriptors.exhaust());
        throw new IOException(HELD.getLast().refusal());
      }
      case FULL_HEAP -> throw HeapLeakError.fill();
      case NO_THREAD -> {
        Libc.becomeOrdinaryUser(); // NPROC does not apply to root.
        ResourceLimits.current().setSoft(Resource.NPROC, 1);
        new Thread(() -> {}).start();
      }
    }
  }
}
