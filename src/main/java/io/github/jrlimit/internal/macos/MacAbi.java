package io.github.jrlimit.internal.macos;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.bindings.macos.libc;
import io.github.jrlimit.internal.bindings.macos.resource_h;
import io.github.jrlimit.internal.bindings.macos.rlimit;
import io.github.jrlimit.internal.bindings.macos.rusage;
import io.github.jrlimit.internal.libc.Symbol;
import io.github.jrlimit.internal.platform.Abi;
import io.github.jrlimit.internal.platform.Errno;
import io.github.jrlimit.internal.platform.RlimitStruct;
import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemorySegment;

/** The constant table of macOS. */
public final class MacAbi implements Abi {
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
      case "getuid" -> new Symbol(libc.getuid$address(), libc.getuid$descriptor());
      case "geteuid" -> new Symbol(libc.geteuid$address(), libc.geteuid$descriptor());
      case "sysctlbyname" ->
          new Symbol(libc.sysctlbyname$address(), libc.sysctlbyname$descriptor());
      case "proc_listpids" ->
          new Symbol(libc.proc_listpids$address(), libc.proc_listpids$descriptor());
      case "proc_pidinfo" ->
          new Symbol(libc.proc_pidinfo$address(), libc.proc_pidinfo$descriptor());
      case "proc_pid_rusage" ->
          new Symbol(libc.proc_pid_rusage$address(), libc.proc_pid_rusage$descriptor());
      default -> throw new UnsatisfiedLinkError(name);
    };
  }
}
