import io.github.jrlimit.Headroom;
import io.github.jrlimit.LimitFormat;
import io.github.jrlimit.Resource;
import io.github.jrlimit.ResourceLimits;
import io.github.jrlimit.Shortfall;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Prints this JVM's limits and what is left of them, checks them, lowers one, and explains the
 * failure.
 */
final class Tour {
  private Tour() {}

  public static void main(String[] args) throws IOException {
    var _ = ResourceLimits.explain(new Throwable()); // Loads its classes while files can be opened.
    ResourceLimits limits = ResourceLimits.current();
    System.out.println(limits.report());
    System.out.println();

    System.out.println("What is left, the fullest first:");
    for (Headroom headroom : limits.headroom()) {
      System.out.println("  " + headroom);
    }
    System.out.println();

    String needs = "nofile=65536, nproc=4096";
    List<Shortfall> unmet = limits.ensure(LimitFormat.parseAll(needs));
    System.out.println("A server that needs " + needs + " is told:");
    System.out.println(unmet.isEmpty() ? "All is well." : Shortfall.combinedAdvice(unmet));
    System.out.println();

    try (var _ = limits.override(Resource.NOFILE, 32)) {
      System.out.println("Lowered the open-files limit to " + limits.get(Resource.NOFILE));
      System.out.println("  Headroom foretells " + filesLeft(limits) + " more files");
      openFiles(100);
    }
    System.out.println("Restored it to " + limits.get(Resource.NOFILE));
    openFiles(100);
  }

  private static String filesLeft(ResourceLimits limits) {
    Optional<Headroom> files = limits.headroom(Resource.NOFILE);
    return files.isPresent() ? Long.toString(files.get().remaining()) : "an unknown number of";
  }

  private static void openFiles(int count) throws IOException {
    List<InputStream> files = new ArrayList<>();
    try {
      while (files.size() < count) {
        files.add(new FileInputStream("/dev/null"));
      }
      System.out.println("  Opened all " + count + " files");
    } catch (IOException e) {
      System.out.println(
          "  Opened " + files.size() + " files, then the kernel refused: " + e.getMessage());
      ResourceLimits.explain(e).ifPresent(why -> System.out.println("  " + why));
    } finally {
      for (InputStream file : files) {
        file.close();
      }
    }
  }
}
