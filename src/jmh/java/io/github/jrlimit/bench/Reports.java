package io.github.jrlimit.bench;

import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.support.Sleeper;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The report of this process, and of another. */
@State(Scope.Thread)
public class Reports {
  @Param({"this", "another"})
  public String process;

  private Sleeper other;
  private ResourceLimits limits;

  public Reports() {}

  @Setup
  public void startAnother() throws IOException {
    other = Sleeper.start();
    limits = ResourceLimits.of(process.equals("this") ? ProcessHandle.current() : other.handle());
  }

  @TearDown
  public void endIt() {
    other.close();
  }

  @Benchmark
  public String report_jrlimit() {
    return limits.report();
  }
}
