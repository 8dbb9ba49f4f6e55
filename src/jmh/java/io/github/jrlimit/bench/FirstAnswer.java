package io.github.jrlimit.bench;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import com.sun.jna.platform.unix.LibC;
import com.sun.jna.platform.unix.Resource.Rlimit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import jnr.posix.POSIXFactory;

/** A new JVM's main: does one job, mostly asking for NOFILE, and prints the nanoseconds it took. */
final class FirstAnswer {
  private FirstAnswer() {}

  public static void main(String[] args) throws Throwable {
    long start = System.nanoTime();
    long soft =
        switch (args[0]) {
          case "floor" -> floor();
          case "jrlimit" -> ResourceLimits.current().get(Resource.NOFILE).soft().orElseThrow();
          case "ensure" -> startUpCheck();
          case "jnr" -> POSIXFactory.getNativePOSIX().getrlimit(Floor.NOFILE).rlimCur();
          case "jna" -> jna();
          default -> throw new IllegalArgumentException(args[0]);
        };
    System.out.println(System.nanoTime() - start);
    System.exit(soft > 0 ? 0 : 1);
  }

  private static long floor() throws Throwable {
    MemorySegment struct = Arena.global().allocate(JAVA_LONG, 2);
    return (int) Floor.link("getrlimit").invokeExact(Floor.NOFILE, struct)
        + struct.get(JAVA_LONG, 0);
  }

  /** The README's check, with so few files that nothing needs raising. Returns 1 if it passes. */
  private static long startUpCheck() {
    return ResourceLimits.current()
            .ensure(LimitFormat.parseAll("nofile=1024, nproc=4096"))
            .isEmpty()
        ? 1
        : 0;
  }

  private static long jna() {
    Rlimit struct = new Rlimit();
    return LibC.INSTANCE.getrlimit(Floor.NOFILE, struct) + struct.rlim_cur;
  }
}
