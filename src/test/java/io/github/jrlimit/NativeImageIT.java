package io.github.jrlimit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A native image links only the downcall shapes that the jar lists. */
class NativeImageIT {
  private static final String METADATA =
      "META-INF/native-image/io.github.jrlimit/jrlimit/reachability-metadata.json";
  private static final Pattern DESCRIPTOR =
      Pattern.compile("(?<variadic>BASE_)?DESC = FunctionDescriptor\\.of\\((?<types>[^)]*)\\)");
  private static final Map<String, String> TYPES =
      Map.of("C_INT", "jint", "C_LONG", "jlong", "C_LONG_LONG", "jlong", "C_POINTER", "void*");

  /** jextract links each function plainly, and jrlimit once more to capture errno. */
  @Test
  void theMetadataListsJustTheShapesInUse() throws IOException {
    Set<String> entries = new TreeSet<>();
    for (String system : List.of("linux", "macos")) {
      // From the source, since a class of functions loads only on its own system.
      Path source =
          Path.of("src/generated/java/io/github/jrlimit/internal/bindings", system, "libc.java");
      for (MatchResult descriptor :
          DESCRIPTOR.matcher(Files.readString(source)).results().toList()) {
        List<String> types =
            Stream.of(descriptor.group("types").split(",", -1))
                .map(type -> '"' + TYPES.get(type.strip().replace("libc.", "")) + '"')
                .toList();
        String shape =
            "{\"returnType\":%s,\"parameterTypes\":[%s]"
                .formatted(types.getFirst(), String.join(",", types.subList(1, types.size())));
        if (descriptor.group("variadic") == null) {
          entries.add(shape + "}");
          entries.add(shape + ",\"options\":{\"captureCallState\":true}}");
        } else {
          String variadic = shape + ",\"options\":{\"firstVariadicArg\":" + (types.size() - 1);
          entries.add(variadic + "}}");
          entries.add(variadic + ",\"captureCallState\":true}}");
        }
      }
    }
    assertThat(entries).hasSizeGreaterThan(10).noneMatch(entry -> entry.contains("null"));
    try (JarFile jar = new JarFile(System.getProperty("jrlimit.jar"))) {
      assertThat(new String(jar.getInputStream(jar.getEntry(METADATA)).readAllBytes(), UTF_8))
          .isEqualToIgnoringWhitespace(
              "{\"foreign\":{\"downcalls\":[" + String.join(",", entries) + "]}}");
    }
  }
}
