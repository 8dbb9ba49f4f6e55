import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.ScopedLimit;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Prints this JVM's limits, lowers one, meets it, and puts it back. */
final class Tour {
  private Tour() {}

  @SuppressWarnings("try") // The override does its work by being open.
  public static void main(String[] args) throws IOException {
    ResourceLimits limits = ResourceLimits.current();
    System.out.println(limits.report());
    System.out.println();

    try (ScopedLimit lowered = limits.override(Resource.NOFILE, 32)) {
      System.out.println("Lowered the open-files limit to " + limits.get(Resource.NOFILE));
      System.out.println(openFiles(100));
    }
    System.out.println("Restored it to " + limits.get(Resource.NOFILE));
    System.out.println(openFiles(100));
  }

  private static String openFiles(int count) throws IOException {
    List<InputStream> files = new ArrayList<>();
    try {
      while (files.size() < count) {
        files.add(new FileInputStream("/dev/null"));
      }
      return "  Opened all " + count + " files";
    } catch (IOException e) {
      return "  Opened " + files.size() + " files, then the kernel refused: " + e.getMessage();
    } finally {
      for (InputStream file : files) {
        file.close();
      }
    }
  }
}
