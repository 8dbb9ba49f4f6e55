package io.github.jrlimit.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A new cgroup below this process's own. Only a forked test may join it.
 *
 * @param home the cgroup to which its processes go back when it is closed
 */
public record Cgroup(Path folder, Path home) implements AutoCloseable {
  public static Cgroup create(String controller) throws IOException {
    String own = Files.readString(Path.of("/proc/self/cgroup"));
    Matcher version1 = Pattern.compile("(?m):" + controller + ":(.*)").matcher(own);
    Path parent =
        version1.find()
            ? Path.of("/sys/fs/cgroup", controller, version1.group(1))
            : Path.of("/sys/fs/cgroup", own.substring(own.indexOf("0::") + 3).strip());
    Path enabled = parent.resolve("cgroup.subtree_control");
    assumeTrue(
        Files.isWritable(parent.resolve("cgroup.procs"))
            && (!Files.exists(enabled) || Files.readString(enabled).contains(controller)),
        "needs root, and a cgroup to divide");
    return new Cgroup(
        Files.createDirectory(parent.resolve("jrlimit's " + System.nanoTime())), parent);
  }

  public Cgroup child(String name) throws IOException {
    Path enabled = folder.resolve("cgroup.subtree_control");
    if (Files.exists(
        enabled)) { // Version 2 gives a child only the controllers that are named here.
      for (String controller :
          Files.readString(folder.resolve("cgroup.controllers")).strip().split(" ", -1)) {
        Files.writeString(enabled, "+" + controller);
      }
    }
    return new Cgroup(Files.createDirectory(folder.resolve(name)), home);
  }

  public void write(String file, long value) throws IOException {
    Files.writeString(folder.resolve(file), Long.toString(value));
  }

  /** Lets so many more processes or threads start. */
  public void leaveTasks(int count) throws IOException {
    write(
        "pids.max",
        Long.parseLong(Files.readString(folder.resolve("pids.current")).strip()) + count);
  }

  public String pidsMax() {
    return folder.resolve("pids.max").toString();
  }

  public void add(ProcessHandle process) throws IOException {
    write("cgroup.procs", process.pid());
  }

  @Override
  public void close() throws IOException {
    for (String pid : Files.readAllLines(folder.resolve("cgroup.procs"))) {
      Files.writeString(home.resolve("cgroup.procs"), pid);
    }
    Files.delete(folder);
  }
}
