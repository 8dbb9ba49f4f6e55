package io.github.jrlimit.internal.linux;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.bindings.linux.libc;
import io.github.jrlimit.internal.bindings.linux.resource_h;
import io.github.jrlimit.internal.bindings.linux.rlimit;
import io.github.jrlimit.internal.bindings.linux.rusage;
import io.github.jrlimit.internal.libc.Symbol;
import io.github.jrlimit.internal.platform.Abi;
import io.github.jrlimit.internal.platform.Errno;
import io.github.jrlimit.internal.platform.RlimitStruct;
import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemorySegment;

/** The constant table of Linux. */
public final class LinuxAbi implements Abi {
  @Override
  public int number(Resource resource) {
    return switch (resource) {
      case AS -> resource_h.RLIMIT_AS();
      case CORE -> resource_h.RLIMIT_CORE();
      case CPU -> resource_h.RLIMIT_CPU();
      case DATA -> resource_h.RLIMIT_DATA();
      case FSIZE -> resource_h.RLIMIT_FSIZE();
      case MEMLOCK -> resource_h.RLIMIT_MEMLOCK();
      case NOFILE -> resource_h.RLIMIT_NOFILE();
      case NPROC -> resource_h.RLIMIT_NPROC();
      case RSS -> resource_h.RLIMIT_RSS();
      case STACK -> resource_h.RLIMIT_STACK();
      case LOCKS -> resource_h.RLIMIT_LOCKS();
      case MSGQUEUE -> resource_h.RLIMIT_MSGQUEUE();
      case NICE -> resource_h.RLIMIT_NICE();
      case RTPRIO -> resource_h.RLIMIT_RTPRIO();
      case RTTIME -> resource_h.RLIMIT_RTTIME();
      case SIGPENDING -> resource_h.RLIMIT_SIGPENDING();
      default -> ABSENT;
    };
  }

  @Override
  public int number(Errno errno) {
    return switch (errno) {
      case EPERM -> resource_h.EPERM();
      case ESRCH -> resource_h.ESRCH();
      case EACCES -> resource_h.EACCES();
      case EBUSY -> resource_h.EBUSY();
      case EINVAL -> resource_h.EINVAL();
      case EMFILE -> resource_h.EMFILE();
      case ENOSYS -> resource_h.ENOSYS();
    };
  }

  @Override
  public long infinity() {
    return resource_h.RLIM_INFINITY();
  }

  @Override
  public int who(boolean children) {
    return children ? resource_h.RUSAGE_CHILDREN() : resource_h.RUSAGE_SELF();
  }

  @Override
  public RlimitStruct rlimit() {
    return new RlimitStruct(rlimit.layout(), rlimit.rlim_cur$offset(), rlimit.rlim_max$offset());
  }

  @Override
  public GroupLayout rusage() {
    return rusage.layout();
  }

  @Override
  public int tryGetrlimit(int resource, MemorySegment limit) {
    return libc.getrlimit(resource, limit);
  }

  @Override
  public Symbol find(String name) {
    return switch (name) {
      case "getrlimit" -> new Symbol(libc.getrlimit$address(), libc.getrlimit$descriptor());
      case "setrlimit" -> new Symbol(libc.setrlimit$address(), libc.setrlimit$descriptor());
      case "getrusage" -> new Symbol(libc.getrusage$address(), libc.getrusage$descriptor());
      case "prlimit" -> new Symbol(libc.prlimit$address(), libc.prlimit$descriptor());
      case "sysconf" -> new Symbol(libc.sysconf$address(), libc.sysconf$descriptor());
      default -> throw new UnsatisfiedLinkError(name);
    };
  }
}
