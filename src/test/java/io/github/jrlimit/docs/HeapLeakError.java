package io.github.jrlimit.docs;

/** The program's own error, from a leak that keeps the heap full until the error has come out. */
public final class HeapLeakError extends OutOfMemoryError {
  private static final long serialVersionUID = 1L;
  private static final Object[] HELD = new Object[1];

  private HeapLeakError() {
    super("Java heap space");
  }

  static OutOfMemoryError fill() {
    OutOfMemoryError own = new HeapLeakError();
    try {
      while (true) {
        HELD[0] = new Object[] {HELD[0]};
      }
    } catch (OutOfMemoryError full) {
      return own;
    }
  }

  public static void free() {
    HELD[0] = "";
  }

  @Override
  public void printStackTrace() {
    free();
    super.printStackTrace();
  }
}
