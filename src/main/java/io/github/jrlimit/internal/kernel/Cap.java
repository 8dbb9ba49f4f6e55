package io.github.jrlimit.internal.kernel;

import io.github.jrlimit.internal.base.Bounds;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A bound on a resource that comes from the system, and not from the process's own limit. */
public sealed interface Cap {
  /** Where it is set: a sysctl's name, or the path of a cgroup's file. */
  String source();

  /** The number that is set there. */
  long value();

  /** How much of the resource that allows, in the resource's own unit. */
  long allows();

  /** The most that it could be set to allow. */
  long mostItCanAllow();

  /** The lowest value that allows so much. */
  long valueFor(long amount);

  /** Whether what other processes use counts against it too. */
  boolean isShared();

  /** Those of the caps that could be read. */
  @SafeVarargs
  static List<Cap> known(Optional<? extends Cap>... caps) {
    List<Cap> known = new ArrayList<>();
    for (Optional<? extends Cap> cap : caps) {
      if (cap.isPresent()) {
        known.add(cap.get());
      }
    }
    return known;
  }

  /**
   * A sysctl that bounds each process, or each user, by itself. If it bounds how high the limit can
   * usefully go, {@code Rules.ceiling} gives it. If the kernel checks it at each use, {@code
   * ProcessFacts.caps} gives it. So {@code fs.nr_open} comes from both, {@code kern.maxprocperuid}
   * only from the first, and {@code vm.user_wire_limit} only from the second.
   *
   * @param boundsHardLimit whether the kernel cuts or refuses a higher hard limit; if not, it
   *     stores such a limit, but does not honour it
   */
  record Ceiling(Sysctl sysctl, long value, boolean boundsHardLimit) implements Cap {

    @Override
    public String source() {
      return sysctl.key();
    }

    @Override
    public long allows() {
      return value / step() * step();
    }

    @Override
    public long mostItCanAllow() {
      return sysctl.largest();
    }

    @Override
    public long valueFor(long amount) {
      return Math.ceilDiv(amount, step()) * step();
    }

    @Override
    public boolean isShared() {
      return false;
    }

    /** Whether writing this hard limit would fail, or would store a lower one. */
    public boolean rejects(OptionalLong hard) {
      return boundsHardLimit && Bounds.exceeds(hard, OptionalLong.of(value));
    }

    private long step() {
      return sysctl == Sysctl.FS_NR_OPEN ? Sysctl.NR_OPEN_STEP : 1;
    }
  }

  /**
   * A sysctl that bounds the sum over all processes.
   *
   * @param unit how much of the resource the sysctl counts as one: 1, or the bytes in a page
   * @param reserved how much of the resource the kernel keeps from this process, such as for root
   */
  record Total(Sysctl sysctl, long value, long unit, long reserved) implements Cap {
    /** One that counts in the resource's own unit, and keeps nothing back. */
    public Total(Sysctl sysctl, long value) {
      this(sysctl, value, 1, 0);
    }

    @Override
    public String source() {
      return sysctl.key();
    }

    @Override
    public long allows() {
      return Math.max(0, inResourceUnits(value) - reserved);
    }

    @Override
    public long mostItCanAllow() {
      return inResourceUnits(sysctl.largest());
    }

    @Override
    public long valueFor(long amount) {
      long count = Math.ceilDiv(amount, unit);
      return count + Math.min(Math.ceilDiv(reserved, unit), sysctl.largest() - count);
    }

    @Override
    public boolean isShared() {
      return true;
    }

    private long inResourceUnits(long count) {
      return count > Long.MAX_VALUE / unit ? Long.MAX_VALUE : count * unit;
    }
  }

  /** A cgroup's bound on the sum over its processes, and those of the cgroups below it. */
  record InCgroup(File folder, CgroupFile file, long value) implements Cap {
    @Override
    public String source() {
      return new File(folder, file.fileName()).getPath();
    }

    @Override
    public long allows() {
      return value;
    }

    @Override
    public long mostItCanAllow() {
      return file.largest();
    }

    @Override
    public long valueFor(long amount) {
      return Math.ceilDiv(amount, file.step()) * file.step();
    }

    /** A real-time budget counts only as a switch that allows or refuses. */
    @Override
    public boolean isShared() {
      return file != CgroupFile.CPU_RT_RUNTIME_US;
    }
  }

  /**
   * A bound on each process that is built into the kernel.
   *
   * @param source the name of the constant in the kernel's source
   */
  record Fixed(String source, long value) implements Cap {
    @Override
    public long allows() {
      return value;
    }

    @Override
    public long mostItCanAllow() {
      return value;
    }

    @Override
    public long valueFor(long amount) {
      return amount;
    }

    @Override
    public boolean isShared() {
      return false;
    }
  }
}
