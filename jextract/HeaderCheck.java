import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.freebsd.FreeBsdAbi;
import io.github.jrlimit.internal.kernel.Abi;
import io.github.jrlimit.internal.kernel.Errno;
import io.github.jrlimit.internal.kernel.Rusage;
import io.github.jrlimit.internal.linux.LinuxAbi;
import io.github.jrlimit.internal.macos.MacAbi;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.GroupLayout;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.StructLayout;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Has clang assert every number, layout and function in use against the real headers, for each line
 * of {@code targets}. Its argument is the folder that {@code fetch-headers} prints.
 */
final class HeaderCheck {
  private static final String BINDINGS = "io.github.jrlimit.internal.bindings.";
  private static final Map<String, Abi> TABLES =
      Map.of("linux", new LinuxAbi(), "macos", new MacAbi(), "freebsd", new FreeBsdAbi());

  /** Read from the source, since a class of functions loads only on its own system. */
  private static final Pattern FUNCTION =
      Pattern.compile(
          "(?s)static class (?<name>\\w+) .*?of\\((?<types>.*?)\\).*?Throw\\(\"(?<symbol>.*?)\"");

  private final String system;
  private final List<String> assertions = new ArrayList<>();
  private final List<MatchResult> functions;

  private HeaderCheck(String system) throws IOException, ReflectiveOperationException {
    this.system = system;
    Path source = Path.of("src/generated/java", BINDINGS.replace('.', '/'), system, "libc.java");
    this.functions = FUNCTION.matcher(Files.readString(source)).results().toList();
    for (String list : List.of("common", system)) {
      for (String line : Files.readAllLines(Path.of("jextract", list + ".symbols"))) {
        assertSymbol(line.split(" ", 2)[0], line.split(" ", 2)[1]);
      }
    }
    assertTable(TABLES.get(system));
  }

  public static void main(String[] args) throws Exception {
    boolean failed = false;
    for (String line : Files.readAllLines(Path.of("jextract/targets"))) {
      if (!line.startsWith("#")) {
        List<String> words = List.of(line.split(" +", -1));
        List<String> clang = clang(args[0], words.get(1), words.subList(2, words.size()));
        HeaderCheck check = new HeaderCheck(words.getFirst());
        String faults = check.faults(clang);
        System.out.printf(
            "%-28s %3s assertions, %s functions: %s%n",
            words.get(1),
            check.assertions.size(),
            check.functions.size(),
            faults.isEmpty() ? "ok" : "FAILED\n" + faults);
        // The check is itself checked: another system's numbers must not pass.
        String other = check.system.equals("linux") ? "freebsd" : "linux";
        if (!new HeaderCheck(other).faults(clang).contains("RLIMIT_NOFILE")) {
          throw new AssertionError("the numbers of " + other + " passed for " + words.get(1));
        }
        failed |= !faults.isEmpty();
      }
    }
    System.exit(failed ? 1 : 0);
  }

  private void assertSymbol(String kind, String name) throws ReflectiveOperationException {
    if (kind.equals("constant")) {
      assertEqual(name, (Number) generated("resource_h", name).invoke(null));
    } else if (kind.equals("struct")) {
      GroupLayout layout = (GroupLayout) generated(name, "layout").invoke(null);
      long room = name.equals("rusage") ? TABLES.get(system).rusageBytes() : layout.byteSize();
      assertEqual("sizeof(struct %s) >= %s".formatted(name, layout.byteSize()), 1);
      assertEqual("sizeof(struct %s) <= %s".formatted(name, room), 1);
      assertFields(name, layout, 0);
    }
  }

  private void assertFields(String struct, GroupLayout group, long start)
      throws ReflectiveOperationException {
    long offset = start;
    for (MemoryLayout member : group.memberLayouts()) {
      String field = member.name().orElse("__padding");
      if (field.startsWith("$anon")) {
        assertFields(struct, (GroupLayout) member, offset);
      } else if (!field.startsWith("__")) {
        String offsetOf = "__builtin_offsetof(struct %s, %s)".formatted(struct, field);
        assertEqual(offsetOf, offset);
        assertEqual(offsetOf, (Number) generated(struct, field + "$offset").invoke(null));
        assertEqual("sizeof(((struct %s *) 0)->%s)".formatted(struct, field), member.byteSize());
      }
      offset += group instanceof StructLayout ? member.byteSize() : 0;
    }
  }

  /** The hand-written table, which could pair a resource with another's constant. */
  private void assertTable(Abi abi) {
    for (Resource resource : Resource.values()) {
      if (abi.number(resource).isEmpty()) {
        assertions.add(
            "#ifdef RLIMIT_%s\n#error %<s is not in the table\n#endif".formatted(resource));
      } else {
        assertEqual("RLIMIT_" + resource, abi.number(resource).getAsInt());
      }
    }
    for (Errno errno : Errno.values()) {
      assertEqual(errno.name(), abi.number(errno));
    }
    assertEqual("RLIM_INFINITY", abi.infinity());
    assertEqual("O_RDONLY | O_CLOEXEC", abi.readOnlyFlags());
    assertEqual("F_GETFD", abi.getFlagsCommand());
    for (Rusage.Who who : Rusage.Who.values()) {
      assertEqual("RUSAGE_" + who, abi.number(who));
    }
    // The launchers, the judge and the manual give these as plain numbers, the same everywhere.
    assertEqual("SIGKILL", 9);
    assertEqual("SIGXCPU", 24);
    assertEqual("SIGXFSZ", 25);
  }

  private void assertEqual(String expression, Number value) {
    assertions.add(
        "_Static_assert((long long) (%s) == %sLL, \"%1$s is not %2$s\");"
            .formatted(expression, value));
  }

  private Method generated(String type, String method) throws ReflectiveOperationException {
    return Class.forName(BINDINGS + system + "." + type).getMethod(method);
  }

  /** Compiles the assertions, and compares each function with what C code would link to. */
  private String faults(List<String> command) throws IOException, InterruptedException {
    Process clang = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream source = clang.getOutputStream()) {
      source.write(String.join("\n", assertions).getBytes(UTF_8));
      for (MatchResult function : functions) {
        source.write("\nvoid *use_%s = %<s;".formatted(function.group("name")).getBytes(UTF_8));
      }
    }
    String output = new String(clang.getInputStream().readAllBytes(), UTF_8);
    if (clang.waitFor() != 0) {
      return output;
    }
    // On macOS a label may spell out the underscore that dlsym adds by itself.
    String ir = output.replaceAll("@\"\\\\01_(\\w+)\"", system.equals("macos") ? "@$1" : "$0");
    return functions.stream()
        .filter(function -> !declared(ir, function.group("symbol")).equals(expected(function)))
        .map(function -> "C does not link to " + function.group("symbol") + expected(function))
        .collect(Collectors.joining("\n"));
  }

  private static List<String> expected(MatchResult function) {
    return Arrays.stream(function.group("types").split(",", -1))
        .map(type -> type.strip().replace("libc.C_", "").replace("LONG_LONG", "LONG"))
        .toList();
  }

  private static List<String> declared(String ir, String symbol) {
    Matcher line =
        Pattern.compile("declare (.*) @" + Pattern.quote(symbol) + "\\((.*)\\)").matcher(ir);
    return !line.find()
        ? List.of()
        : Arrays.stream((line.group(1) + "," + line.group(2)).split(",", -1))
            .filter(type -> !type.isBlank() && !type.strip().equals("..."))
            .map(type -> type.matches(".*(\\*|\\bptr\\b).*") ? "POINTER" : type)
            .map(type -> type.replaceAll(".*i32.*", "INT").replaceAll(".*i64.*", "LONG"))
            .toList();
  }

  private static List<String> clang(String headers, String target, List<String> folders) {
    List<String> command = new ArrayList<>(List.of("clang", "--target=" + target, "-nostdinc"));
    command.addAll(List.of("-isystem", headers + "/include"));
    folders.forEach(f -> command.addAll(List.of("-isystem", headers + "/libc/include/" + f)));
    command.addAll(List.of("-include", "jextract/jrlimit.h", "-w", "-ferror-limit=0"));
    command.addAll(List.of("-S", "-emit-llvm", "-o", "-", "-x", "c", "-"));
    return command;
  }
}
