package io.github.jrlimit.bench;

import io.github.jrlimit.support.JdkTool;
import io.github.jrlimit.support.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Times the first call in a new JVM, which has only its own contender's jars on the class path. */
final class NewJvms {
  static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

  private static final int JVMS_PER_ROUND = 9;
  private static final String FIRST_ANSWER = "first answer";
  private static final String START_UP_CHECK = "start-up check";

  /**
   * One way to start a JVM.
   *
   * @param job the argument for {@link FirstAnswer}
   */
  record Contender(String task, String name, String job, List<String> options) {}

  private NewJvms() {}

  static List<Contender> prepare(Path jar, Optional<Path> earlierRelease)
      throws IOException, InterruptedException {
    Path main = packMain(jar);
    List<String> bare = classPath(main, List.of());
    List<String> ours = classPath(main, List.of(jar));
    Contender floor = new Contender(FIRST_ANSWER, "floor", "floor", bare);
    Contender jrlimit = new Contender(FIRST_ANSWER, "jrlimit", "jrlimit", ours);
    Contender jna = new Contender(FIRST_ANSWER, "jna", "jna", classPath(main, jars("jna-.*")));

    List<Contender> all = new ArrayList<>(List.of(floor, jrlimit, jna));
    all.add(new Contender(FIRST_ANSWER, "jnr", "jnr", classPath(main, jars("(jnr|jffi|asm)-.*"))));
    all.add(new Contender(START_UP_CHECK, "floor", "floor", bare));
    all.add(new Contender(START_UP_CHECK, "jrlimit", "ensure", ours));
    if (earlierRelease.isPresent()) {
      List<String> earlier = classPath(main, List.of(earlierRelease.get()));
      all.add(new Contender(FIRST_ANSWER, Results.EARLIER, "jrlimit", earlier));
      all.add(new Contender(START_UP_CHECK, Results.EARLIER, "ensure", earlier));
    }
    if (Runtime.version().feature() >= 25) {
      for (Contender contender : List.of(floor, jrlimit, jna)) {
        all.add(withAotCache(contender, jar.resolveSibling(contender.name() + ".aot")));
      }
    }
    return all;
  }

  static void runRound(List<Contender> contenders, Results results)
      throws IOException, InterruptedException {
    for (int i = 0; i < JVMS_PER_ROUND; i++) {
      for (Contender contender : contenders) {
        time(contender, results);
      }
    }
  }

  private static void time(Contender contender, Results results)
      throws IOException, InterruptedException {
    ProcessBuilder builder = java(contender, List.of());
    long start = System.nanoTime();
    Process jvm = builder.start();
    String fromMain = jvm.inputReader().readLine();
    double fromLaunch = (double) (System.nanoTime() - start);
    requireSuccess(jvm, builder);
    String task = contender.task();
    results.add(task + ", from main", contender.name(), Double.parseDouble(fromMain), Double.NaN);
    results.add(task + ", from launch", contender.name(), fromLaunch, Double.NaN);
  }

  private static Contender withAotCache(Contender contender, Path cache)
      throws IOException, InterruptedException {
    ProcessBuilder training = java(contender, List.of("-XX:AOTCacheOutput=" + cache));
    requireSuccess(training.redirectOutput(ProcessBuilder.Redirect.DISCARD).start(), training);
    List<String> options = new ArrayList<>(contender.options());
    options.addAll(List.of("-XX:AOTMode=on", "-XX:AOTCache=" + cache));
    return new Contender(
        contender.task() + " with an AOT cache", contender.name(), contender.job(), options);
  }

  /** An AOT cache takes only jars, and no folder. */
  private static Path packMain(Path jar) {
    Path main = jar.resolveSibling("first-answer.jar");
    Path classes = jar.resolveSibling("test-classes");
    String folder = NewJvms.class.getPackageName().replace('.', '/');
    JdkTool.run(
        "jar",
        "-cf",
        main,
        "-C",
        classes,
        folder + "/FirstAnswer.class",
        "-C",
        classes,
        folder + "/Floor.class");
    return main;
  }

  private static List<Path> jars(String namePattern) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> new File(entry).getName().matches(namePattern))
        .map(Path::of)
        .toList();
  }

  private static List<String> classPath(Path main, List<Path> libraries) {
    StringJoiner path = new StringJoiner(File.pathSeparator).add(main.toString());
    libraries.forEach(library -> path.add(library.toString()));
    return List.of("--class-path=" + path);
  }

  private static ProcessBuilder java(Contender contender, List<String> moreOptions) {
    ProcessBuilder builder = new ProcessBuilder(Programs.jdk("java"), NATIVE_ACCESS);
    builder.command().addAll(contender.options());
    builder.command().addAll(moreOptions);
    builder.command().addAll(List.of(FirstAnswer.class.getName(), contender.job()));
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  private static void requireSuccess(Process jvm, ProcessBuilder builder)
      throws IOException, InterruptedException {
    if (jvm.waitFor() != 0) {
      throw new IOException("it failed: " + builder.command());
    }
  }
}
