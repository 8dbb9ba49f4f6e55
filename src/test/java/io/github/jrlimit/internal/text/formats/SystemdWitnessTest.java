package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.lines;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jrlimit.Limit;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.support.Outcome;
import io.github.jrlimit.support.Programs;
import io.github.jrlimit.support.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the reader of units with systemd's own. */
@EnabledOnOs(OS.LINUX)
class SystemdWitnessTest {
  private static final int UNITS = 200;
  private static final Pattern DUMPED =
      Pattern.compile("\tLimit([A-Z]+): (\\d+)\\s+Limit\\1Soft: (\\d+)");
  private static final Pattern PROPERTY = Pattern.compile("<property name=\"(?<name>\\w+)\"");
  private static final List<String> NAMES =
      List.of(
          ("AS CORE CPU DATA FSIZE LOCKS MEMLOCK MSGQUEUE NICE NOFILE NPROC RSS RTPRIO RTTIME"
                  + " SIGPENDING STACK")
              .split(" "));

  /** Each hides, or fails to hide, the assignment that takes the place of its %s. */
  private static final List<String> DISTRACTIONS =
      List.of(
          "#%s",
          " ; %s",
          "# a note \\\n%s",
          "Environment=%s",
          "Environment=A=1 \\\n  %s",
          "Environment=A=1 \\\n# a note\n; another \\\n%s",
          "Environment=A=1 \\\n\n%s",
          "Environment=A=\\\\\n%s",
          "Environment=A=\\\\\\\n%s",
          "Environment=A=#1 \\\n%s",
          "Environment=A=1 \\\n[Install]\n%s",
          "Nice=5\nStartLimitBurst=3\nMemoryLimit=1G\nCPUQuota=50%%\n%s",
          "X-%s",
          "[X-Notes]\n%s\n[Service]",
          "[Unit]\nDescription=%s\n[Service]");

  private final Random random = new Random(20_261_221);

  @BeforeEach
  void needsSystemd() {
    Tools.require("systemd-analyze");
  }

  @Test
  void seededUnitsGiveWhatSystemdRead(@TempDir Path folder) throws IOException {
    for (int i = 0; i < UNITS; i++) {
      Files.writeString(folder.resolve("seeded" + i + ".service"), unit());
    }
    String verify = "SYSTEMD_LOG_LEVEL=debug systemd-analyze verify --man=no ./*.service 2>log";
    String dump = Outcome.of(Programs.sh(verify).directory(folder.toFile())).output();
    List<String> units = List.of(dump.split(" Unit (?=seeded\\d+\\.service:\n)"));
    assertThat(units).hasSize(1 + UNITS);
    for (String dumped : units.subList(1, units.size())) {
      String text = Files.readString(folder.resolve(dumped.substring(0, dumped.indexOf(':'))));
      assertThat(LimitFormat.parseAll(text)).as(text).isEqualTo(limitsIn(dumped));
    }
  }

  @Test
  void noOtherKeyOfSystemdIsTakenForAMisspeltLimit() throws IOException {
    List<String> keys =
        systemd("--dump-configuration-items")
            .lines()
            .filter(key -> !key.startsWith("Limit"))
            .toList();
    assertThat(keys).contains("[Service]").hasSizeGreaterThan(500);
    assertThat(LimitFormat.parseAll(String.join("\n", keys))).isEmpty();
  }

  @Test
  void everySectionOfSystemdStartsAUnit() throws IOException {
    List<String> headers =
        systemd("--dump-configuration-items").lines().filter(line -> line.startsWith("[")).toList();
    assertThat(headers).contains("[Timer]");
    for (String header : headers) {
      assertThat(LimitFormat.parseAll(header + "\nSomeKey=5")).as(header).isEmpty();
    }
  }

  /** systemctl show prints the properties that systemd lists for D-Bus. */
  @ParameterizedTest
  @ValueSource(strings = {"Service", "Socket", "Mount", "Swap", "Manager"})
  void everyPropertyOfSystemctlShowIsReadOrSkipped(String type) throws IOException {
    String introspect = "--bus-introspect=org.freedesktop.systemd1.";
    StringBuilder shown = new StringBuilder();
    Matcher property = PROPERTY.matcher(systemd(introspect + type) + systemd(introspect + "Unit"));
    while (property.find()) {
      String name = property.group("name");
      shown.append(name).append(name.endsWith("Soft") ? "=1\n" : "=2\n");
    }
    assertThat(shown.toString()).hasSizeGreaterThan(2000);
    assertThat(LimitFormat.parseAll(shown.toString()))
        .containsOnlyKeys(NAMES.stream().map(Resource::valueOf).toList())
        .allSatisfy((_, limit) -> assertThat(limit).isEqualTo(Limit.of(1, 2)));
  }

  private static String systemd(String option) throws IOException {
    return Outcome.of(Programs.sh("PATH=/usr/lib/systemd:/lib/systemd systemd " + option)).output();
  }

  private static Map<Resource, Limit> limitsIn(String dump) {
    Map<Resource, Limit> limits = new EnumMap<>(Resource.class);
    for (Matcher row = DUMPED.matcher(dump); row.find(); ) {
      limits.put(
          Resource.valueOf(row.group(1)), new Limit(bound(row.group(3)), bound(row.group(2))));
    }
    return limits;
  }

  private static OptionalLong bound(String digits) {
    long value = Long.parseUnsignedLong(digits);
    return value == -1 ? OptionalLong.empty() : OptionalLong.of(value);
  }

  private String unit() {
    List<String> lines = new ArrayList<>(List.of("[Service]", "ExecStart=/bin/sh"));
    for (int i = random.nextInt(20); i >= 0; i--) {
      Resource resource = Resource.valueOf(pick(NAMES));
      String equals = pick(List.of("=", "=", " = ", "\t=\t", "=\\\n  "));
      String value = random.nextInt(10) == 0 ? "" : value(resource);
      String form = random.nextBoolean() ? pick(List.of("%s", "\t%s  ")) : pick(DISTRACTIONS);
      lines.add(form.formatted("Limit" + resource + (form.contains("#") ? "=" : equals) + value));
    }
    String text = pick(List.of("", "\uFEFF")) + String.join("\n", lines) + pick(List.of("", "\n"));
    return text.replace("\n", pick(List.of("\n", "\r\n")));
  }

  private String value(Resource resource) {
    int n = 1 + random.nextInt(19);
    List<String> ascending =
        switch (resource.unit()) {
          case BYTES -> List.of("0", "" + n, n + "K", n + ".5M", n + " G", n + "T", "infinity");
          case SECONDS, MICROSECONDS ->
              List.of(n + "ms", n + "s", n + "min", n + "h 30min", n + "d", "infinity");
          case COUNT -> List.of("0", "" + n, "+" + n + "00", "infinity");
          case PRIORITY ->
              resource == Resource.NICE
                  ? List.of("0", "+" + n, "20", "-" + n, "40")
                  : List.of("" + n, "99");
        };
    int soft = random.nextInt(ascending.size());
    int hard = random.nextInt(soft, ascending.size());
    return ascending.get(soft) + (hard == soft ? "" : ":" + ascending.get(hard));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
