package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ResourceTest {
  @ParameterizedTest
  @CsvSource({
    "BYTES, AS CORE DATA FSIZE MEMLOCK RSS STACK PIPEBUF SBSIZE SWAP MSGQUEUE",
    "SECONDS, CPU",
    "MICROSECONDS, RTTIME",
    "COUNT, NOFILE NPROC KQUEUES NPTS UMTXP LOCKS SIGPENDING",
    "PRIORITY, NICE RTPRIO"
  })
  void eachResourceHasItsUnit(Resource.Unit unit, String names) {
    assertThat(
            Arrays.stream(Resource.values())
                .filter(resource -> resource.unit() == unit)
                .map(Resource::name))
        .containsExactlyInAnyOrder(names.split(" "));
  }

  @Test
  void vmemIsAddressSpace() {
    assertThat(Resource.VMEM).isSameAs(Resource.AS);
  }

  @ParameterizedTest
  @EnumSource
  void parseReadsTheNamesOfCAndDockerAndSystemd(Resource resource) {
    String name = resource.name();
    assertThat(
            Arrays.asList(name, name.toLowerCase(Locale.ROOT), "RLIMIT_" + name, " Limit" + name))
        .map(Resource::parse)
        .containsOnly(resource);
  }

  @ParameterizedTest
  @CsvSource({
    "AS, vmem vmemoryuse RLIMIT_VMEM", "CORE, coredumpsize", "CPU, cputime", "DATA, datasize",
    "FSIZE, filesize", "MEMLOCK, memorylocked", "NOFILE, openfiles descriptors", "NPROC, maxproc",
    "RSS, memoryuse", "STACK, stacksize", "NPTS, pseudoterminals", "SWAP, swapuse swapsize",
    "LOCKS, maxlocks", "MSGQUEUE, maxmessage", "NICE, maxnice", "RTPRIO, maxrtprio",
    "RTTIME, maxrttime", "SIGPENDING, maxsignal"
  })
  void parseReadsTheNamesOfLoginConfAndCsh(Resource resource, String names) {
    assertThat(names.split(" ", -1)).extracting(Resource::parse).containsOnly(resource);
  }

  @ParameterizedTest
  @CsvSource({
    "nofiles, did you mean nofile?",
    "LimitNOFLIE, did you mean nofile?",
    "nprocs, did you mean nproc?",
    "stak, did you mean stack?",
    "xmemlock, did you mean memlock?",
    "open_files, did you mean openfiles?",
    "nofileeee, 'write one of as, core, cpu'",
    "threads, 'write one of as, core, cpu'",
    "a, write one of",
    "ock, write one of",
    "'', write one of"
  })
  void anUnknownNameIsRefused(String name, String hint) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Resource.parse(name))
        .withMessageContainingAll('"' + name + '"', hint);
  }
}
