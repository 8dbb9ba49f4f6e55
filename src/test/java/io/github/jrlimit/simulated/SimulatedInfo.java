package io.github.jrlimit.simulated;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What {@link ProcessHandle#info} gives on macOS and FreeBSD for what the kernel tells it. It
 * follows the JDK's ProcessHandleImpl_macosx.c, ProcessHandleImpl_bsd.c and unix_fillArgArray.
 */
public record SimulatedInfo(
    Optional<String> command, Optional<List<String>> words, Optional<String> user)
    implements ProcessHandle.Info {
  private static final Optional<String> OWN_USER = ProcessHandle.current().info().user();

  /** The file is what exec was given. One empty argument loses them all. */
  public static SimulatedInfo onMac(String file, List<String> argv) {
    List<String> arguments = argv.subList(1, argv.size());
    return new SimulatedInfo(
        Optional.of(file), Optional.of(arguments).filter(all -> !all.contains("")), OWN_USER);
  }

  /** The file has its links resolved. The arguments stop at the first that is empty. */
  public static SimulatedInfo onFreeBsd(String file, List<String> argv) {
    List<String> counted = argv.stream().takeWhile(word -> !word.isEmpty()).toList();
    Optional<List<String>> arguments =
        counted.isEmpty() ? Optional.empty() : Optional.of(counted.subList(1, counted.size()));
    return new SimulatedInfo(Optional.of(file), arguments, OWN_USER);
  }

  /** The sysctl gave an errno that the JDK passes over, such as EINVAL. */
  public static SimulatedInfo withheld() {
    return new SimulatedInfo(Optional.empty(), Optional.empty(), OWN_USER);
  }

  /**
   * What info() throws if the sysctl gives ENOMEM, as kern.proc.args does during an exec with long
   * arguments.
   */
  public static RuntimeException enomem() {
    return new RuntimeException("Cannot allocate memory");
  }

  /** A handle that can do nothing but give its info. */
  public static ProcessHandle handle(Supplier<SimulatedInfo> info) {
    InvocationHandler onlyInfo =
        (_, method, _) -> {
          if (!method.getName().equals("info")) {
            throw new AssertionError("not simulated: " + method);
          }
          return info.get();
        };
    Class<?>[] types = {ProcessHandle.class};
    return (ProcessHandle)
        Proxy.newProxyInstance(SimulatedInfo.class.getClassLoader(), types, onlyInfo);
  }

  public SimulatedInfo ofUser(String name) {
    return new SimulatedInfo(command, words, Optional.of(name));
  }

  @Override
  public Optional<String[]> arguments() {
    return words.map(all -> all.toArray(String[]::new));
  }

  @Override
  public Optional<String> commandLine() {
    return words.map(all -> command.orElseThrow() + " " + String.join(" ", all));
  }

  @Override
  public Optional<Instant> startInstant() {
    return Optional.empty();
  }

  @Override
  public Optional<Duration> totalCpuDuration() {
    return Optional.empty();
  }
}
