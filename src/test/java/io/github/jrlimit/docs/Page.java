package io.github.jrlimit.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README, a page of the docs, or a source file with its Javadoc. */
record Page(Path path, String text) {
  /** A fenced block of Markdown, from the line "```java" to the line "```". */
  private static final Pattern FENCED =
      Pattern.compile("(?s)```(?<language>\\w*)\n(?<body>.*?)```");

  /** A snippet tag of Javadoc, up to the line that holds only its closing brace. */
  private static final Pattern TAGGED =
      Pattern.compile("(?s)\\{@snippet :\n(?<body>.*?)\n *\\* }\n");

  /** As in "[the limits](checks.md#what-is-counted)". */
  private static final Pattern LINK = Pattern.compile("]\\((?<target>[^)\\s]+)\\)");

  static Page read(Path path) throws IOException {
    return new Page(path, Files.readString(path));
  }

  /** Not the hidden files that a Mac or an editor leaves, which need not be text. */
  static List<Page> all() throws IOException {
    List<Page> pages = new ArrayList<>(List.of(read(Path.of("README.md"))));
    for (String root : List.of("docs", "src/main/java")) {
      try (Stream<Path> files = Files.walk(Path.of(root))) {
        for (Path file : files.sorted().toList()) {
          if (file.getFileName().toString().matches("[^.].*\\.(md|java)")) {
            pages.add(read(file));
          }
        }
      }
    }
    return pages;
  }

  boolean isMarkdown() {
    return path.toString().endsWith(".md");
  }

  List<Snippet> snippets() {
    return isMarkdown() ? fencedSnippets() : taggedSnippets();
  }

  private List<Snippet> fencedSnippets() {
    List<MatchResult> blocks = FENCED.matcher(text).results().toList();
    List<Snippet> snippets = new ArrayList<>();
    for (int i = 0; i < blocks.size(); i++) {
      MatchResult block = blocks.get(i);
      if (block.group("language").equals("java") && !isProgram(block.group("body"))) {
        Optional<String> sample = Optional.empty();
        if (i + 1 < blocks.size() && blocks.get(i + 1).group("language").equals("text")) {
          sample = Optional.of(blocks.get(i + 1).group("body"));
        }
        snippets.add(new Snippet(path, lineOf(block), block.group("body"), sample));
      }
    }
    return snippets;
  }

  /** The blocks of Java that are whole files. */
  List<String> programs() {
    return blocks("java").stream().filter(Page::isProgram).toList();
  }

  List<String> blocks(String language) {
    return FENCED
        .matcher(text)
        .results()
        .filter(block -> block.group("language").equals(language))
        .map(block -> block.group("body"))
        .toList();
  }

  private static boolean isProgram(String code) {
    return code.startsWith("package ") || code.startsWith("import ");
  }

  private List<Snippet> taggedSnippets() {
    List<Snippet> snippets = new ArrayList<>();
    for (MatchResult tag : TAGGED.matcher(text).results().toList()) {
      String code = tag.group("body").replaceAll("(?m)^ *\\*", "");
      snippets.add(new Snippet(path, lineOf(tag), code, Optional.empty()));
    }
    return snippets;
  }

  private long lineOf(MatchResult match) {
    return text.substring(0, match.start() + 1).lines().count();
  }

  /** The targets of the links that stay within the project. */
  List<String> localLinks() {
    return LINK.matcher(prose())
        .results()
        .map(link -> link.group("target"))
        .filter(target -> !target.startsWith("https://"))
        .toList();
  }

  /** What a link may have after its "#": each heading, as GitHub spells it there. */
  List<String> anchors() {
    return prose()
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(heading -> heading.replaceAll("[^\\w -]", "").strip())
        .map(words -> words.toLowerCase(Locale.ROOT).replace(' ', '-'))
        .toList();
  }

  private String prose() {
    return FENCED.matcher(text).replaceAll("");
  }
}
