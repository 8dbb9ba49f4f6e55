package io.github.jrlimit.bench;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Sleeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Every limit of another process, beside reading the file in which Linux lists them. */
@State(Scope.Thread)
public class AllLimits {
  private Sleeper other;
  private ResourceLimits limits;
  private Path file;

  public AllLimits() {}

  @Setup
  public void startAnother() throws IOException {
    other = Sleeper.start();
    limits = ResourceLimits.of(other.handle());
    file = Path.of("/proc/" + other.handle().pid() + "/limits");
  }

  @TearDown
  public void endIt() {
    other.close();
  }

  @Benchmark
  public String getAll_floor() throws IOException {
    return Files.readString(file);
  }

  @Benchmark
  public Map<Resource, Limit> getAll_jrlimit() {
    return limits.getAll();
  }
}
