package io.github.jrlimit.internal.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Descriptors;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The main class of a JVM whose first act is to start a child on each of many threads at once. It
 * prints each failure, and then how many children ran.
 */
final class Burst {
  private static final Map<Resource, Limit> LIMITS = Map.of(Resource.NOFILE, Limit.of(64));

  enum ThreadKind {
    PLATFORM,
    VIRTUAL,
    BOTH
  }

  enum Redirects {
    PIPES,
    FILES,
    INHERITED
  }

  private Burst() {}

  /** Takes the kind and number of threads, the redirects, and how many files to hold meanwhile. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    ThreadKind kind = ThreadKind.valueOf(arguments[0]);
    int count = Integer.parseInt(arguments[1]);
    Redirects redirects = Redirects.valueOf(arguments[2]);
    CountDownLatch go = new CountDownLatch(1);
    AtomicInteger ran = new AtomicInteger();
    try (var _ = Descriptors.open(Integer.parseInt(arguments[3]))) {
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        String word = "child " + i;
        Runnable work =
            () -> {
              try {
                go.await();
                runChild(redirects, word);
                ran.incrementAndGet();
              } catch (IOException | InterruptedException failure) {
                System.out.println(failure);
              }
            };
        boolean isVirtual = kind == ThreadKind.VIRTUAL || (kind == ThreadKind.BOTH && i % 2 == 0);
        threads.add((isVirtual ? Thread.ofVirtual() : Thread.ofPlatform()).start(work));
      }
      go.countDown();
      for (Thread thread : threads) {
        thread.join();
      }
    }
    System.out.println(ran + " ran");
  }

  private static void runChild(Redirects redirects, String word)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        switch (redirects) {
          case PIPES -> new ProcessBuilder("echo", word);
          case FILES ->
              new ProcessBuilder("true")
                  .redirectInput(new File("/dev/null"))
                  .redirectOutput(Redirect.DISCARD)
                  .redirectError(Redirect.DISCARD);
          case INHERITED -> new ProcessBuilder("true").inheritIO();
        };
    Process child = LimitedProcess.start(builder, LIMITS);
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    String expected = redirects == Redirects.PIPES ? word + "\n" : "";
    if (child.waitFor() != 0 || !output.equals(expected)) {
      throw new IOException(word + " printed \"" + output + "\", with status " + child.waitFor());
    }
  }
}
