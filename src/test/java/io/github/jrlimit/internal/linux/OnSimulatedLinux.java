package io.github.jrlimit.internal.linux;

import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Views;
import io.github.jrlimit.simulated.SimulatedLinux;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A simulated Linux, with cgroups in a folder whose name mountinfo must escape. */
public abstract class OnSimulatedLinux {
  @TempDir public Path proc;
  public SimulatedLinux kernel;
  public ResourceLimits limits;

  @BeforeEach
  void boot() {
    kernel = new SimulatedLinux(proc);
    limits = Views.self(kernel);
  }

  /** A line of mountinfo, for the folder "c g/NAME". */
  public final String mount(String root, String name, String type, String options) {
    String point = proc.resolve("c g/" + name).toString().replace(" ", "\\040");
    return "30 20 0:30 %s %s rw shared:9 - %s none rw%s\n".formatted(root, point, type, options);
  }

  /** Puts this process in a cgroup of version 2, whose files are then under "c g/v2". */
  public final void enter(String path) {
    kernel.file("self/mountinfo", mount("/", "v2", "cgroup2", ""));
    kernel.file("self/cgroup", "0::" + path + "\n");
  }

  public final String advice(Resource resource, long minimum) {
    return limits.check(resource, minimum).orElseThrow().advice();
  }

  public final String adviceForUnlimited(Resource resource) {
    return limits.check(resource, OptionalLong.empty()).orElseThrow().advice();
  }
}
