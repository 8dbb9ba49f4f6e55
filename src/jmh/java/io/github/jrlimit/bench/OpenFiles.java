package io.github.jrlimit.bench;

import com.sun.management.UnixOperatingSystemMXBean;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** How many more files can be opened, as a gauge asks it. */
@State(Scope.Thread)
public class OpenFiles {
  @Param({"1000", "10000"})
  public int open;

  private final List<FileInputStream> files = new ArrayList<>();
  private final ResourceLimits limits = ResourceLimits.current();
  private final UnixOperatingSystemMXBean bean =
      (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

  public OpenFiles() {}

  @Setup
  public void openFiles() throws IOException {
    while (files.size() < open) {
      files.add(new FileInputStream("/dev/null"));
    }
  }

  @Benchmark
  public long files_jdk() {
    return bean.getMaxFileDescriptorCount() - bean.getOpenFileDescriptorCount();
  }

  @Benchmark
  public long files_jrlimit() {
    return limits.headroom(Resource.NOFILE).orElseThrow().remaining();
  }
}
