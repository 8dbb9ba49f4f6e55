package io.github.jrlimit.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A class that docs/explain.md gives for a logger. All of its text is read from that page. */
enum LoggingRecipe {
  LOGBACK("LimitAppender"),
  LOG4J("LimitFilter"),
  JUL("LimitHandler");

  static final Path PAGE = Path.of("docs/explain.md");

  private final String className;

  LoggingRecipe(String className) {
    this.className = className;
  }

  static boolean isRegisteredBy(Snippet snippet) {
    return Stream.of(values()).anyMatch(recipe -> snippet.code().contains(recipe.className));
  }

  String className() {
    return className;
  }

  Path writeSourceTo(Path folder) throws IOException {
    String source = theOneThatNamesIt(Page.read(PAGE).programs());
    return Files.writeString(folder.resolve(className + ".java"), source);
  }

  /** The statements that register it. For Logback they are Spring Boot's, and start the server. */
  String statements() throws IOException {
    return theOneThatNamesIt(Page.read(PAGE).snippets().stream().map(Snippet::code).toList());
  }

  /** The lines that register it in a configuration file, which only Logback has. */
  String xml() throws IOException {
    return theOneThatNamesIt(Page.read(PAGE).blocks("xml"));
  }

  private String theOneThatNamesIt(List<String> blocks) {
    List<String> found = blocks.stream().filter(block -> block.contains(className)).toList();
    assertThat(found).as("blocks of %s with %s", PAGE, className).hasSize(1);
    return found.getFirst();
  }
}
