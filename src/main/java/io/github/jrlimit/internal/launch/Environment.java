package io.github.jrlimit.internal.launch;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The variables of a child. An inherited name or value may hold bytes that do not survive being a
 * String. The map of a ProcessBuilder keeps those bytes, so this class reads that map and does not
 * copy it. It never changes the map.
 */
public final class Environment {
  private final Map<String, String> variables;

  /** For each variable that the child gets under another name, that name. */
  private final Map<String, String> newNames;

  private Environment(Map<String, String> variables, Map<String, String> newNames) {
    this.variables = variables;
    this.newNames = newNames;
  }

  public static Environment of(Map<String, String> variables) {
    return new Environment(variables, Map.of());
  }

  /** Whether text from the system held bytes that this locale cannot decode. */
  static boolean isGarbled(String text) {
    return text.contains("\uFFFD");
  }

  /** The names and values as they were given, before any renaming. */
  public Set<Map.Entry<String, String>> entries() {
    return Collections.unmodifiableMap(variables).entrySet();
  }

  Optional<String> get(String name) {
    return Optional.ofNullable(variables.get(name));
  }

  /** Whether the child's value, or its lack of one, is not that of this process. */
  public boolean differsFromOwn(String name) {
    return !get(name).equals(Optional.ofNullable(System.getenv(name)));
  }

  /** The same variables, with the given ones under new names. */
  Environment renaming(Iterable<String> names, UnaryOperator<String> newName) {
    Map<String, String> renamed = new HashMap<>();
    for (String name : names) {
      renamed.put(name, newName.apply(name));
    }
    return new Environment(variables, Map.copyOf(renamed));
  }

  /**
   * Gives the variables to a new builder. Only differences are written, to keep inherited bytes.
   */
  void copyTo(ProcessBuilder builder) {
    if (newNames.isEmpty() && System.getenv().equals(variables)) {
      return;
    }
    Map<String, String> target = builder.environment();
    target.entrySet().retainAll(variables.entrySet());
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      if (!target.entrySet().contains(variable)) {
        target.put(variable.getKey(), variable.getValue());
      }
    }
    newNames.forEach((name, newName) -> target.put(newName, target.remove(name)));
  }
}
