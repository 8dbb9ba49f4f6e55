package io.github.jrlimit.internal.base;

import java.util.List;
import java.util.Optional;

/** Finds the word that a misspelt one was meant to be. */
public final class Typos {
  private Typos() {}

  /**
   * The first of the known words that are nearest to the given one; empty if each takes more than
   * {@code maxTypos} letters added, dropped or replaced.
   */
  public static Optional<String> nearest(String given, List<String> known, int maxTypos) {
    Optional<String> nearest = Optional.empty();
    int fewest = maxTypos + 1;
    for (String word : known) {
      // The lengths alone rule out most words, and bound the work on a long one.
      if (Math.abs(word.length() - given.length()) < fewest) {
        int typos = levenshteinDistance(given, word);
        if (typos < fewest) {
          fewest = typos;
          nearest = Optional.of(word);
        }
      }
    }
    return nearest;
  }

  private static int levenshteinDistance(String from, String to) {
    // distance[i][j] is between the first i letters of one word and the first j of the other.
    int[][] distance = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          distance[i][j] = i + j;
        } else {
          int replaced = distance[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
          int dropped = distance[i - 1][j] + 1;
          int added = distance[i][j - 1] + 1;
          distance[i][j] = Math.min(replaced, Math.min(dropped, added));
        }
      }
    }
    return distance[from.length()][to.length()];
  }
}
