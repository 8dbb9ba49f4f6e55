package io.github.jrlimit.internal.limits;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.ResourceLimitException.Reason;
import io.github.jrlimit.internal.base.Bounds;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.Kernel;
import io.github.jrlimit.internal.libc.ErrnoException;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Puts into words why a call on a process failed, or why jrlimit would not make it. The results are
 * typed as RuntimeException, so that verifying a caller loads no class of ours.
 *
 * @param subject the call's first argument, most often a resource
 */
public record Refusal(ProcessLimits process, Object subject) {
  static UnsupportedOperationException unsupported(Kernel kernel, Resource resource) {
    String systems =
        switch (resource) {
          case KQUEUES, NPTS, SBSIZE, SWAP, UMTXP -> "FreeBSD";
          case PIPEBUF -> "FreeBSD 14.2 and later";
          default -> "Linux";
        };
    return new UnsupportedOperationException(
        "this %s system has no %s limit, which exists on %s"
            .formatted(kernel.name, resource, systems));
  }

  public static String hardTakesPrivilege(Kernel kernel, Limit current) {
    return "a hard limit cannot be raised without privilege (%s); ask for at most %s, or start the"
            .formatted(kernel.privilege(), Bounds.toString(current.hard()))
        + " process with a higher hard limit";
  }

  RuntimeException of(ErrnoException failure) {
    return failed(failure, "", "", cause(failure));
  }

  RuntimeException ofSet(ErrnoException failure, Limit asked, Limit current) {
    Optional<Errno> errno = kernel().abi.errno(failure.errno());
    boolean raises =
        errno.equals(Optional.of(Errno.EPERM)) && Bounds.exceeds(asked.hard(), current.hard());
    String cause =
        notYours()
            .or(() -> errno.flatMap(e -> kernel().explain(e, (Resource) subject, asked, current)))
            .orElseGet(() -> raises ? hardTakesPrivilege(kernel(), current) : cause(failure));
    return failed(failure, ", " + asked, "; the limit is " + current, cause);
  }

  /** No call is made, since FreeBSD would let it pass with another value. */
  RuntimeException ofSoftAboveHard(OptionalLong soft, Limit current) {
    String hard = Bounds.toString(current.hard());
    return declined(
        kernel().abi.number(Errno.EINVAL),
        ", " + Bounds.toString(soft) + ":" + hard,
        "; the limit is %s: the soft limit cannot be above the hard limit; %s"
            .formatted(
                current, notYours().orElse("ask for at most " + hard + ", or call raiseSoft")));
  }

  RuntimeException ofEnded() {
    return declined(kernel().abi.number(Errno.ESRCH), "", ": the process has ended");
  }

  RuntimeException ofUnseen(IOException cause) {
    boolean noDescriptor = String.valueOf(cause.getMessage()).endsWith("Too many open files)");
    ResourceLimitException refusal =
        declined(
            noDescriptor ? kernel().abi.number(Errno.EMFILE) : 0,
            "",
            ": the process cannot be seen, so its pid may be another's: %s; %s"
                .formatted(
                    cause.getMessage(),
                    noDescriptor ? "it takes a free descriptor" : "mount a /proc that shows it"));
    refusal.initCause(cause);
    return refusal;
  }

  private Optional<String> notYours() {
    return process.other().filter(_ -> kernel().isOffLimits(process.pid())).map(_ -> denied());
  }

  private String denied() {
    return process.other().isPresent()
        ? "it is not yours to change, as it belongs to another user or is protected;"
            + " act as its user, or with "
            + kernel().privilege()
        : "a security policy may forbid the call; allow it in the sandbox's profile";
  }

  private String cause(ErrnoException failure) {
    return switch (kernel().abi.errno(failure.errno()).orElse(null)) {
      case EPERM, EACCES -> denied();
      case ENOSYS -> "the kernel lacks the call, or a sandbox hides it; allow it in the profile";
      case ESRCH -> "the process has ended";
      case EBUSY -> "the process is starting a program; try again";
      case EINVAL -> kernel().name + " does not take that value";
      case null, default -> "see that number in errno.h";
    };
  }

  private ResourceLimitException failed(
      ErrnoException failure, String values, String state, String cause) {
    int errno = failure.errno();
    String name = kernel().abi.errno(errno).map(Errno::name).orElse("errno " + errno);
    return exception(
        failure.function(), values, errno, "failed with " + name + state + ": " + cause);
  }

  /** The errno is the one that the kernel uses for such a cause, or 0 if it has none. */
  private ResourceLimitException declined(int errno, String values, String rest) {
    String call = process.other().isPresent() ? kernel().callForOthers : "setrlimit";
    String as = kernel().abi.errno(errno).map(name -> ", as " + name).orElse("");
    return exception(call, values, errno, "is refused by jrlimit" + as + rest);
  }

  private ResourceLimitException exception(String call, String values, int errno, String outcome) {
    String on = process.other().isPresent() ? " on " + process.name() : "";
    Reason reason =
        switch (kernel().abi.errno(errno).orElse(null)) {
          case EPERM, EACCES -> Reason.PERMISSION_DENIED;
          case EINVAL -> Reason.INVALID_ARGUMENT;
          case ESRCH -> Reason.NO_SUCH_PROCESS;
          case null, default -> Reason.OTHER;
        };
    return new ResourceLimitException(
        "%s(%s%s)%s %s".formatted(call, subject, values, on, outcome), reason, errno);
  }

  private Kernel kernel() {
    return process.kernel();
  }
}
