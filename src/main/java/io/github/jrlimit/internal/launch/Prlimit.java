package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.text.ResourceNames;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** util-linux's prlimit(1), which takes the kernel's own units and leaves the environment alone. */
public final class Prlimit implements Launcher {
  /** The loader's variables that name code to run. */
  private static final List<String> INJECT_CODE = List.of("LD_PRELOAD", "LD_AUDIT");

  private final String path;

  public Prlimit(String path) {
    this.path = path;
  }

  /** The one that this system has, if it has any. */
  public static Launcher locate() {
    return new Prlimit(new File("/usr/bin/prlimit").exists() ? "/usr/bin/prlimit" : "/bin/prlimit");
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public String product() {
    return "util-linux's prlimit";
  }

  @Override
  public Command command(Program program, Map<Resource, Limit> limits, Spawner spawner)
      throws IOException {
    Environment environment = program.environment();
    for (String name : INJECT_CODE) {
      if (!environment.get(name).orElse("").isEmpty() && environment.differsFromOwn(name)) {
        throw new IOException(
            "it would itself run the code in " + name + ", unlimited; take that variable out");
      }
    }
    List<String> arguments = new ArrayList<>();
    limits.forEach(
        (resource, limit) -> arguments.add("--" + ResourceNames.lowerCase(resource) + "=" + limit));
    arguments.add("--");
    arguments.add(program.wordForExec());
    arguments.addAll(program.arguments());
    return Command.of(path, arguments, environment, program.directory());
  }

  @Override
  public boolean mayFailUnder(Resource resource, Limit limit) {
    return false;
  }

  @Override
  public Optional<Limit> stepTowards(Limit limit) {
    return Optional.empty();
  }
}
