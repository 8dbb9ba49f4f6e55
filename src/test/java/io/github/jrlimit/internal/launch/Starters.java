package io.github.jrlimit.internal.launch;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.platform.Platform;
import io.github.jrlimit.simulated.SimulatedFreeBsd;
import io.github.jrlimit.simulated.SimulatedMac;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The parts of a start on this machine, and the rules of the other systems. */
final class Starters {
  static final Platform HOST = Host.platform();
  static final ExecRules MAC = new SimulatedMac().platform().execRules();
  static final ExecRules FREEBSD = SimulatedFreeBsd.release14_2().platform().execRules();

  /** Stands in for {@link ExecRules#watch}. */
  interface Watch {
    Supplier<Stage> of(ProcessHandle child, Command command, Program program);
  }

  private Starters() {}

  static Program find(ProcessBuilder builder) throws IOException {
    return Program.find(builder, HOST.execRules().scripts());
  }

  /** Starts real children, and looks at them in the given way. */
  static ChildStarter watchingBy(Watch watch) {
    return new ChildStarter(rulesWith(watch), HOST.ownLimits(), HOST.spawner(), HOST::reach);
  }

  /** The same, where the limits of a child cannot be read, as on macOS. */
  static ChildStarter watchingOnlyBy(Watch watch) {
    return new ChildStarter(
        rulesWith(watch), HOST.ownLimits(), HOST.spawner(), _ -> Optional.empty());
  }

  private static ExecRules rulesWith(Watch watch) {
    ExecRules host = HOST.execRules();
    return new ExecRules() {
      @Override
      public List<Launcher> launchers(Environment environment) {
        return host.launchers(environment);
      }

      @Override
      public ScriptRules scripts() {
        return host.scripts();
      }

      @Override
      public Optional<String> obstacle(Program program, Map<Resource, Limit> limits) {
        return host.obstacle(program, limits);
      }

      @Override
      public Optional<String> riskOfRefusal(Resource resource) {
        return host.riskOfRefusal(resource);
      }

      @Override
      public Supplier<Stage> watch(ProcessHandle child, Command command, Program program) {
        return watch.of(child, command, program);
      }
    };
  }
}
