package so3lab.internal;

/**
 * Tells a watcher each time that an array enters or leaves the library, which all do through {@link
 * Flat}. An exercise's check learns from this which of the library's methods an answer has called.
 */
public final class ArrayWatch {
  private static volatile Runnable watcher;

  private ArrayWatch() {}

  /** Sets the watcher, or with null removes it. It runs on the thread that passes the array. */
  public static void set(Runnable newWatcher) {
    watcher = newWatcher;
  }

  /** Reports that an array is passing. */
  public static void report() {
    Runnable current = watcher;
    if (current != null) {
      current.run();
    }
  }
}
