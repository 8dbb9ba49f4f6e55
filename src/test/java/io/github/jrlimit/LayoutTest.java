package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the rows of docs/contributing.md. */
class LayoutTest {
  /** From the bottom up. Packages on one row do not know each other. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("base"),
          List.of("bindings"),
          List.of("libc"),
          List.of("kernel", "text"),
          List.of("limits"),
          List.of("check", "launch"),
          List.of("linux", "macos", "freebsd"),
          List.of("host"),
          List.of("io.github.jrlimit"));

  private static final Pattern VALUES =
      Pattern.compile(
          "io\\.github\\.jrlimit\\.(Limit|Resource|ResourceUsage|ResourceLimitException|ScopedLimit)"
              + "(\\$.*)?");

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Limit.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void eachPackageUsesOnlyLowerRowsAndTheValues() {
    assertThat(dependencies())
        .hasSizeGreaterThan(500)
        .filteredOn(use -> !VALUES.matcher(target(use).getName()).matches())
        .filteredOn(use -> row(use.getOriginClass()) <= row(target(use)))
        .isEmpty();
  }

  @Test
  void onlyASystemUsesItsOwnBindings() {
    assertThat(dependencies())
        .filteredOn(use -> part(target(use)).equals("bindings"))
        .isNotEmpty()
        .allMatch(use -> target(use).getPackageName().endsWith(part(use.getOriginClass())));
  }

  @Test
  void noStaticCanBeAssigned() {
    ArchRuleDefinition.fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("..bindings..")
        .should()
        .haveModifier(JavaModifier.FINAL)
        .check(MAIN);
  }

  /** Those between two of the library's packages. */
  private static List<Dependency> dependencies() {
    return MAIN.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> target(use).getName().startsWith("io.github.jrlimit."))
        .filter(use -> !part(use.getOriginClass()).equals(part(target(use))))
        .toList();
  }

  private static JavaClass target(Dependency use) {
    return use.getTargetClass().getBaseComponentType();
  }

  private static String part(JavaClass type) {
    return type.getPackageName().replaceFirst(".*\\.internal\\.(\\w+).*", "$1");
  }

  private static int row(JavaClass type) {
    return IntStream.range(0, ROWS.size())
        .filter(row -> ROWS.get(row).contains(part(type)))
        .findFirst()
        .orElseThrow(() -> new AssertionError(type + " is on no row"));
  }
}
