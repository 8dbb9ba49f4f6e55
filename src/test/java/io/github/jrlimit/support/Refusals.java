package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jrlimit.ResourceLimitException;
import io.github.jrlimit.ResourceLimitException.Reason;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Asserts a refusal's reason and errno, whose numbers are the same on all three systems. */
public final class Refusals {
  private Refusals() {}

  public static AbstractThrowableAssert<?, ?> assertDenied(ThrowingCallable call) {
    return assertRefused(call, Reason.PERMISSION_DENIED, 1).hasMessageContaining("EPERM");
  }

  public static AbstractThrowableAssert<?, ?> assertInvalid(ThrowingCallable call) {
    return assertRefused(call, Reason.INVALID_ARGUMENT, 22).hasMessageContaining("EINVAL");
  }

  public static AbstractThrowableAssert<?, ?> assertEnded(ThrowingCallable call) {
    return assertRefused(call, Reason.NO_SUCH_PROCESS, 3).hasMessageContainingAll("ESRCH", "ended");
  }

  public static AbstractThrowableAssert<?, ?> assertRefused(
      ThrowingCallable call, Reason reason, int errno) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ResourceLimitException.class,
            e -> {
              assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason);
              assertThat(e.errno()).as(e.getMessage()).isEqualTo(errno);
            });
  }
}
