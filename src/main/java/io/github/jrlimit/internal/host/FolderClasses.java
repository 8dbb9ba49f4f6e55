package io.github.jrlimit.internal.host;

import io.github.jrlimit.Resource;
import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;

/**
 * Keeps the library working with no free descriptor when it runs from a folder. A jar stays open,
 * but a class file takes a descriptor to load, so there every class is loaded in advance.
 */
final class FolderClasses {
  private static final String SUFFIX = ".class";

  private FolderClasses() {}

  static void loadAll() {
    try {
      CodeSource source = Resource.class.getProtectionDomain().getCodeSource();
      URL location = source == null ? null : source.getLocation();
      if (location != null
          && location.getProtocol().equals("file")
          && location.getPath().endsWith("/")) {
        String api = Resource.class.getPackageName();
        load(new File(new File(location.toURI()), api.replace('.', '/')), api);
      }
    } catch (URISyntaxException | IllegalArgumentException | SecurityException outOfReach) {
      // The classes then load on first use, as usual.
    }
  }

  private static void load(File file, String name) {
    if (name.endsWith(SUFFIX)) {
      String className = name.substring(0, name.length() - SUFFIX.length());
      try {
        Class.forName(className, false, Resource.class.getClassLoader());
      } catch (ClassNotFoundException | LinkageError notOurs) {
        // A stray file in the folder must not stop the library.
      }
    } else {
      File[] files = file.listFiles();
      for (File child : files == null ? new File[0] : files) {
        load(child, name + "." + child.getName());
      }
    }
  }
}
