package io.github.jrlimit.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.spi.ToolProvider;

/** Runs a JDK tool in this JVM, and fails with its output if it does. */
public final class JdkTool {
  private JdkTool() {}

  public static void run(String name, Object... arguments) {
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    int status = ToolProvider.findFirst(name).orElseThrow().run(writer, writer, words);
    assertThat(status).as("%s: %s", name, output).isZero();
  }
}
