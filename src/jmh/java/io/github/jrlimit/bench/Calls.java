package io.github.jrlimit.bench;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import com.sun.jna.platform.unix.LibC;
import com.sun.jna.platform.unix.Resource.Rlimit;
import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import jnr.posix.POSIX;
import jnr.posix.POSIXFactory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Warm get and set of NOFILE. Only the floor reuses a struct between calls. */
@State(Scope.Thread)
public class Calls {
  private static final MethodHandle GET = Floor.link("getrlimit");
  private static final MethodHandle SET = Floor.link("setrlimit");
  private static final POSIX JNR = POSIXFactory.getNativePOSIX();

  private final ResourceLimits limits = ResourceLimits.current();
  private final Limit limit = limits.get(Resource.NOFILE);
  private final long soft = limit.soft().orElseThrow();
  private final long hard = limit.hard().orElse(Long.MAX_VALUE);
  private final MemorySegment ready = Arena.global().allocateFrom(JAVA_LONG, soft, hard);

  public Calls() {}

  @Benchmark
  public long get_floor() throws Throwable {
    return (int) GET.invokeExact(Floor.NOFILE, ready) + ready.get(JAVA_LONG, 0);
  }

  @Benchmark
  public Limit get_jrlimit() {
    return limits.get(Resource.NOFILE);
  }

  @Benchmark
  public long get_jnr() {
    return JNR.getrlimit(Floor.NOFILE).rlimCur();
  }

  @Benchmark
  public long get_jna() {
    Rlimit struct = new Rlimit();
    return LibC.INSTANCE.getrlimit(Floor.NOFILE, struct) + struct.rlim_cur;
  }

  @Benchmark
  public int set_floor() throws Throwable {
    return (int) SET.invokeExact(Floor.NOFILE, ready);
  }

  @Benchmark
  public Limit set_jrlimit() {
    return limits.set(Resource.NOFILE, limit);
  }

  @Benchmark
  public int set_jnr() {
    return JNR.setrlimit(Floor.NOFILE, soft, hard);
  }

  @Benchmark
  public int set_jna() {
    Rlimit struct = new Rlimit();
    struct.rlim_cur = soft;
    struct.rlim_max = hard;
    return LibC.INSTANCE.setrlimit(Floor.NOFILE, struct);
  }
}
