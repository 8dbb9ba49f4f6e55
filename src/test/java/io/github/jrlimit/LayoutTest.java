package io.github.jrlimit;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Holds the layout of docs/contributing.md, class by class. A nested class counts as its outer. */
class LayoutTest {
  private static final String API = "io.github.jrlimit";
  private static final String API_VALUES = "the values of the API";
  private static final String API_ENTRY_POINTS = "the entry points of the API";

  /** From the bottom up. The parts on one row do not know each other. */
  private static final List<Set<String>> ROWS =
      List.of(
          Set.of("base"),
          Set.of(API_VALUES),
          Set.of("libc", "bindings"),
          Set.of("kernel", "text"),
          Set.of("limits", "linux.proc", "text.formats"),
          Set.of("check"),
          Set.of("explain"),
          Set.of("advice", "launch"),
          Set.of("platform", "linux.advice"),
          Set.of("linux", "macos", "freebsd"),
          Set.of("host"),
          Set.of(API_ENTRY_POINTS));

  private static final Set<String> VALUES =
      Set.of("Headroom", "Limit", "Resource", "ResourceLimitException", "ScopedLimit");

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Limit.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void eachClassUsesOnlyItsOwnPartAndLowerRows() {
    assertThat(usesAcrossParts())
        .hasSizeGreaterThan(500)
        .filteredOn(use -> row(origin(use)) <= row(target(use)))
        .isEmpty();
  }

  @Test
  void noClassesFormACircle() {
    Map<String, Set<String>> uses = new TreeMap<>();
    for (Dependency use : uses()) {
      uses.computeIfAbsent(origin(use).getName(), _ -> new TreeSet<>()).add(target(use).getName());
    }
    assertThat(uses).hasSizeGreaterThan(50);

    // Take away each class that uses none of those that are left, or is used by none of them. What
    // stays is on a circle.
    int before;
    do {
      before = uses.size();
      uses.values().forEach(targets -> targets.retainAll(uses.keySet()));
      uses.values().removeIf(Set::isEmpty);
      Set<String> used = new TreeSet<>();
      uses.values().forEach(used::addAll);
      uses.keySet().retainAll(used);
    } while (uses.size() < before);
    assertThat(uses).isEmpty();
  }

  @Test
  void onlyASystemUsesItsOwnBindings() {
    assertThat(usesAcrossParts())
        .filteredOn(use -> part(target(use)).equals("bindings"))
        .isNotEmpty()
        .allMatch(use -> target(use).getPackageName().endsWith(topPackage(origin(use))));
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

  /** Each use of one of the library's classes by another. */
  private static List<Dependency> uses() {
    return MAIN.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> target(use).getName().startsWith(API))
        .filter(use -> !origin(use).equals(target(use)))
        .toList();
  }

  private static List<Dependency> usesAcrossParts() {
    return uses().stream().filter(use -> !part(origin(use)).equals(part(target(use)))).toList();
  }

  private static JavaClass origin(Dependency use) {
    return outermost(use.getOriginClass());
  }

  private static JavaClass target(Dependency use) {
    return outermost(use.getTargetClass().getBaseComponentType());
  }

  private static JavaClass outermost(JavaClass type) {
    return type.getEnclosingClass().map(LayoutTest::outermost).orElse(type);
  }

  /** The package below "internal", or one of the two halves of the API. */
  private static String part(JavaClass type) {
    if (type.getPackageName().equals(API)) {
      return VALUES.contains(type.getSimpleName()) ? API_VALUES : API_ENTRY_POINTS;
    }
    String name = type.getPackageName().substring((API + ".internal.").length());
    return name.startsWith("bindings.") ? "bindings" : name;
  }

  /** "linux" for a class of linux.advice. */
  private static String topPackage(JavaClass type) {
    return part(type).split("\\.", 2)[0];
  }

  private static int row(JavaClass type) {
    for (int row = 0; row < ROWS.size(); row++) {
      if (ROWS.get(row).contains(part(type))) {
        return row;
      }
    }
    throw new AssertionError(type + " is on no row");
  }
}
