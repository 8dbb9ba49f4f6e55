import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.github.jrlimit.Headroom;
import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Shortfall;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/**
 * A program with needs, such as {@code nofile=1000 memlock=1M nproc=120}. It checks them, and then
 * really opens the files, locks the memory and starts the threads. Each line that it prints begins
 * with a word that says what the line is.
 */
final class Probe {
  private static final int PAGE = 4096;
  private static final Linker LINKER = Linker.nativeLinker();
  private static final MemorySegment ERRNO =
      Arena.global().allocate(Linker.Option.captureStateLayout());
  private static final MethodHandle DUP = link("dup", FunctionDescriptor.of(JAVA_INT, JAVA_INT));
  private static final MethodHandle CLOSE =
      link("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT));
  private static final MethodHandle MLOCK =
      link("mlock", FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG));
  private static final MethodHandle MUNLOCKALL =
      link("munlockall", FunctionDescriptor.of(JAVA_INT));

  private static final ResourceLimits LIMITS = ResourceLimits.current();

  private Probe() {}

  public static void main(String[] words) throws Throwable {
    if (words[0].equals("neighbour")) {
      startThreads(Long.parseLong(words[1]));
      sleepForGood();
    }
    Map<Resource, Limit> needs = LimitFormat.parseAll(String.join(" ", words));
    Recording.print();
    List<Shortfall> unmet = LIMITS.ensure(needs);
    unmet.forEach(shortfall -> System.out.println("short " + shortfall.resource()));
    Shortfall.combinedAdvice(unmet).lines().forEach(line -> System.out.println("advice " + line));
    if (needs.containsKey(Resource.NOFILE)) {
      openFiles(needs.get(Resource.NOFILE).soft().orElseThrow());
    }
    if (needs.containsKey(Resource.MEMLOCK)) {
      lockMemory(needs.get(Resource.MEMLOCK).soft().orElseThrow());
    }
    if (needs.containsKey(Resource.NPROC)) { // Last, as the threads stay.
      startThreads(needs.get(Resource.NPROC).soft().orElseThrow());
    }
    System.out.println("end");
    Runtime.getRuntime().halt(0); // An orderly exit may need one more thread.
  }

  private static void openFiles(long total) throws Throwable {
    int usedToList = 1;
    int open = new File("/proc/self/fd").list().length - usedToList;
    int[] copies = new int[Math.toIntExact(total - open)];
    int made = 0;
    while (made < copies.length && (copies[made] = (int) DUP.invokeExact(ERRNO, 1)) >= 0) {
      made++;
    }
    if (made == copies.length) {
      worked(Resource.NOFILE);
    } else {
      failed(Resource.NOFILE, "errno " + ERRNO.get(JAVA_INT, 0));
      try {
        new FileInputStream("/dev/null").close();
      } catch (IOException noFile) {
        explain(Resource.NOFILE, noFile);
      }
    }
    for (int i = 0; i < made; i++) {
      int _ = (int) CLOSE.invokeExact(ERRNO, copies[i]);
    }
  }

  private static void lockMemory(long total) throws Throwable {
    long start = Arena.global().allocate(total, PAGE).address();
    long locked = 0;
    while (locked < total && (int) MLOCK.invokeExact(ERRNO, start + locked, (long) PAGE) == 0) {
      locked += PAGE;
    }
    if (locked == total) {
      worked(Resource.MEMLOCK);
    } else {
      failed(Resource.MEMLOCK, "errno " + ERRNO.get(JAVA_INT, 0));
    }
    int _ = (int) MUNLOCKALL.invokeExact(ERRNO);
  }

  private static void startThreads(long total) throws IOException {
    try (var tasks = Files.list(Path.of("/proc/self/task"))) {
      for (long running = tasks.count(); running < total; running++) {
        new Thread(Probe::sleepForGood).start();
      }
      worked(Resource.NPROC);
    } catch (OutOfMemoryError noThread) {
      explain(Resource.NPROC, noThread);
      failed(Resource.NPROC, "no thread");
    }
  }

  private static void sleepForGood() {
    while (true) {
      LockSupport.park();
    }
  }

  private static void worked(Resource resource) {
    System.out.println("worked " + resource);
  }

  private static void explain(Resource resource, Throwable failure) {
    System.out.println("explained " + resource + " " + ResourceLimits.explain(failure).orElse(""));
  }

  /** Called while the resource is still used up. */
  private static void failed(Resource resource, String error) {
    System.out.println("failed " + resource + " " + error);
    Headroom fullest = LIMITS.headroom().getFirst();
    System.out.println(
        "fullest " + fullest.resource() + " " + fullest.source() + " " + fullest.remaining());
  }

  @SuppressWarnings("restricted")
  private static MethodHandle link(String name, FunctionDescriptor shape) {
    MemorySegment address = LINKER.defaultLookup().find(name).orElseThrow();
    return LINKER.downcallHandle(address, shape, Linker.Option.captureCallState("errno"));
  }
}
