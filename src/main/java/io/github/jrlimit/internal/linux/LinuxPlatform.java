package io.github.jrlimit.internal.linux;

import io.github.jrlimit.internal.advice.Advisor;
import io.github.jrlimit.internal.explain.SystemSuspects;
import io.github.jrlimit.internal.kernel.LimitCalls;
import io.github.jrlimit.internal.kernel.OwnCalls;
import io.github.jrlimit.internal.kernel.Pid;
import io.github.jrlimit.internal.kernel.ProcessFacts;
import io.github.jrlimit.internal.kernel.Rules;
import io.github.jrlimit.internal.launch.ExecRules;
import io.github.jrlimit.internal.libc.CLibrary;
import io.github.jrlimit.internal.libc.NativeCLibrary;
import io.github.jrlimit.internal.limits.OtherProcess;
import io.github.jrlimit.internal.limits.SystemWording;
import io.github.jrlimit.internal.linux.advice.LinuxAdvisor;
import io.github.jrlimit.internal.linux.proc.ProcFs;
import io.github.jrlimit.internal.linux.proc.ProcessFolder;
import io.github.jrlimit.internal.platform.Platform;
import java.io.File;
import java.util.Optional;
import java.util.OptionalLong;

/** Linux. */
public final class LinuxPlatform implements Platform {
  private final CLibrary c;
  private final ProcFs proc;
  private final OwnCalls ownCalls;
  private final LinuxRules rules;
  private final MapGuard mapGuard;

  /** Takes the folder where procfs is mounted. */
  public LinuxPlatform(CLibrary c, File procFolder) {
    this.c = c;
    this.proc = new ProcFs(procFolder);
    this.ownCalls = new OwnCalls(new LinuxAbi(), c);
    this.rules = new LinuxRules(ownCalls.abi(), proc);
    this.mapGuard = new MapGuard(proc);
  }

  public static Platform ofThisMachine() {
    return new LinuxPlatform(NativeCLibrary.link(new LinuxAbi()), new File("/proc"));
  }

  @Override
  public OwnCalls ownCalls() {
    return ownCalls;
  }

  @Override
  public Rules rules() {
    return rules;
  }

  @Override
  public SystemWording wording() {
    return new LinuxWording(rules);
  }

  @Override
  public Optional<OtherProcess> reach(ProcessHandle process) {
    Pid pid = Pid.ofOther(process);
    LimitCalls calls = new PrlimitCalls(ownCalls.abi(), c, proc, pid);
    return Optional.of(new OtherProcess(process, calls, LinuxLiveness.of(proc, pid)));
  }

  @Override
  public ProcessFacts facts(Pid pid) {
    return LinuxFacts.of(c, ownCalls, rules, new ProcessFolder(proc, pid));
  }

  /** The figure of getrusage starts at the size of the parent that forked this process. */
  @Override
  public OptionalLong ownPeakResidentBytes() {
    return new ProcessFolder(proc, Pid.SELF).status().peakResidentBytes();
  }

  @Override
  public Advisor advisor(Pid pid) {
    return LinuxAdvisor.of(ownCalls.abi(), new ProcessFolder(proc, pid));
  }

  @Override
  public SystemSuspects suspects() {
    return LinuxSuspects.of(ownCalls, proc);
  }

  @Override
  public ExecRules execRules() {
    return LinuxExecRules.of(proc);
  }

  @Override
  public Optional<String> explain(Throwable failure) {
    return mapGuard.explain(failure, this);
  }
}
