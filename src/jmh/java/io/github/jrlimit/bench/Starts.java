package io.github.jrlimit.bench;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.LimitedProcess;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.host.Host;
import io.github.jrlimit.internal.launch.Launcher;
import io.github.jrlimit.internal.launch.Shell;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Starting {@code true} and waiting for it. The shells stand for systems without util-linux. */
@State(Scope.Thread)
public class Starts {
  private final ProcessBuilder builder = new ProcessBuilder("true");
  private final Map<Resource, Limit> limits = LimitFormat.parseAll("nofile=64, cpu=5:6, as=256M");

  private final ProcessBuilder byHand =
      new ProcessBuilder("/usr/bin/prlimit", "--nofile=64", "--cpu=5:6", "--as=268435456", "true");

  public Starts() {}

  @Benchmark
  public int start_floor() throws IOException, InterruptedException {
    return byHand.start().waitFor();
  }

  @Benchmark
  public int start_plain() throws IOException, InterruptedException {
    return builder.start().waitFor();
  }

  @Benchmark
  public int start_jrlimit() throws IOException, InterruptedException {
    return LimitedProcess.start(builder, limits).waitFor();
  }

  @Benchmark
  public int start_dash() throws IOException, InterruptedException {
    return through(Shell.DASH);
  }

  @Benchmark
  public int start_busybox() throws IOException, InterruptedException {
    return through(Shell.BUSYBOX);
  }

  @Benchmark
  public int start_bash() throws IOException, InterruptedException {
    return through(Shell.BASH);
  }

  private int through(Launcher launcher) throws IOException, InterruptedException {
    return Host.platform().childStarter().start(builder, limits, List.of(launcher)).waitFor();
  }
}
