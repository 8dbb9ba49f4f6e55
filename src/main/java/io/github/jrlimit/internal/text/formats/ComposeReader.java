package io.github.jrlimit.internal.text.formats;

import io.github.jrlimit.Limit;
import io.github.jrlimit.Resource;
import io.github.jrlimit.internal.base.UserText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads one {@code ulimits:} block of a Compose file. Braces and indentation only show where the
 * block ends.
 *
 * <pre>
 * ulimits:
 *   nproc: 512
 *   nofile:
 *     soft: 1024
 *     hard: 4096
 *   memlock: {soft: -1, hard: -1}
 * </pre>
 */
final class ComposeReader {
  /** {@code services:} or {@code soft: 1024} */
  private static final Pattern COMPOSE_KEY = Pattern.compile("(?:services|ulimits|soft|hard) *+:");

  /** {@code ulimits:}, perhaps with an anchor: {@code ulimits: &shared}. */
  private static final Pattern HEADER = Pattern.compile("ulimits *+:(?: ++&[\\w-]++)?");

  /** What parts the pairs of {@code {soft: 1, hard: 2}}. The comma of 1,024 does not. */
  private static final Pattern BETWEEN_PAIRS = Pattern.compile("[{}]|,(?!\\d)");

  /** {@code nproc: 512} or {@code nofile:}, with no $variable and no *alias. */
  private static final Pattern PAIR = Pattern.compile("(?<key>[^:$*]++):(?<value>[^$*]*+)");

  private final LimitCollector collector = new LimitCollector();
  private Optional<Line> header = Optional.empty();
  private int openBraces;

  /** A resource that was named with no value, and its soft and hard values so far. */
  private Optional<Resource> unfinished = Optional.empty();

  private Optional<String> soft = Optional.empty();
  private Optional<String> hard = Optional.empty();

  private ComposeReader() {}

  static boolean recognizes(List<Line> lines) {
    return lines.stream().anyMatch(line -> COMPOSE_KEY.matcher(line.content()).lookingAt());
  }

  static Map<Resource, Limit> read(List<Line> lines) {
    ComposeReader reader = new ComposeReader();
    for (Line line : lines) {
      reader.readLine(line);
    }
    if (reader.unfinished.isPresent()) {
      throw reader.incomplete(lines.getLast());
    }
    if (reader.openBraces != 0) {
      throw lines.getLast().refusal("the braces do not match; write the whole block");
    }
    return reader.collector.limits();
  }

  private void readLine(Line line) {
    String text = line.content();
    Matcher start = HEADER.matcher(text);
    if (header.isEmpty() && start.lookingAt()) {
      header = Optional.of(line);
      String rest = text.substring(start.end());
      refuseList(line, rest.strip());
      readPairs(line, rest);
    } else if (!isFrame(text)) {
      if (header.isPresent()) {
        refuseList(line, text); // YAML lets a list stand as far left as its key.
      }
      requireInsideBlock(line);
      readPairs(line, text);
    }
  }

  /** Ansible's docker_container has {@code - nofile:1024:4096} under the same key. */
  private static void refuseList(Line line, String text) {
    if (text.equals("-") || text.startsWith("- ") || text.startsWith("[")) {
      throw line.refusal(
          text,
          "is part of a YAML list, which is not read; write nofile: {soft: 1024, hard: 4096} or the"
              + " like for each limit, with no dash or square bracket");
    }
  }

  /** A blank line, the start of a YAML document, or a fence of Markdown. */
  private static boolean isFrame(String text) {
    if (text.startsWith("```")) {
      // Three backticks may also stand around a line, and that line is part of the block.
      return !text.contains(":") && !SkippedText.mentionsLimit(text);
    }
    return text.isEmpty() || text.equals("---");
  }

  private void requireInsideBlock(Line line) {
    if (header.isPresent() && (line.indent() > header.get().indent() || openBraces != 0)) {
      return;
    }
    if (header.isPresent() && (line.indentedByTab() || header.get().indentedByTab())) {
      Line tabbed = line.indentedByTab() ? line : header.get();
      throw tabbed.refusal(
          tabbed.content(), "is indented by a tab, which YAML forbids; write spaces instead");
    }
    throw line.refusal(
        line.content(),
        "is outside a ulimits: block, and a Compose file has limits per service; write one"
            + " ulimits: block, with its limits indented below it and nothing around it");
  }

  private void readPairs(Line line, String text) {
    openBraces += count('{', text) - count('}', text);
    for (String piece : BETWEEN_PAIRS.split(text, -1)) {
      Matcher pair = PAIR.matcher(piece);
      if (pair.matches()) {
        readPair(line, UserText.unquote(pair.group("key")), UserText.unquote(pair.group("value")));
      } else if (!piece.isBlank()) {
        throw line.refusal(text, "cannot be read; write name: value, with no alias or variable");
      }
    }
  }

  private void readPair(Line line, String key, String value) {
    if (unfinished.isPresent()) {
      readSoftOrHard(line, key, value);
    } else if (value.isEmpty()) {
      unfinished = Optional.of(line.resource(key));
    } else {
      collector.add(line, line.resource(key), value);
    }
  }

  private void readSoftOrHard(Line line, String key, String value) {
    if (key.equals("soft") && soft.isEmpty()) {
      soft = Optional.of(value);
    } else if (key.equals("hard") && hard.isEmpty()) {
      hard = Optional.of(value);
    } else {
      throw incomplete(line);
    }
    if (soft.isPresent() && hard.isPresent()) {
      collector.add(line, unfinished.orElseThrow(), soft.get() + ":" + hard.get());
      unfinished = Optional.empty();
      soft = Optional.empty();
      hard = Optional.empty();
    }
  }

  private IllegalArgumentException incomplete(Line line) {
    return line.refusal(
        unfinished.orElseThrow() + " is not complete; write both soft and hard, once");
  }

  private static int count(char wanted, String text) {
    return (int) text.chars().filter(c -> c == wanted).count();
  }
}
