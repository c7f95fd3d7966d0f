package so3lab.filter.core;

import java.util.function.Supplier;
import org.nd4j.linalg.factory.Environment;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Holds ND4J to one native thread while a law runs. On arrays this small, waking its thread pool
 * costs many times more than a sum or a broadcast does.
 */
public final class NativeThreads {
  private static int holders;
  private static int threads;
  private static int masterThreads;

  private NativeThreads() {}

  public static <T> T single(Supplier<T> work) {
    hold(Nd4j.getEnvironment());
    try {
      return work.get();
    } finally {
      release(Nd4j.getEnvironment());
    }
  }

  private static synchronized void hold(Environment environment) {
    if (holders++ == 0) {
      threads = environment.maxThreads();
      masterThreads = environment.maxMasterThreads();
      environment.setMaxMasterThreads(1);
      environment.setMaxThreads(1);
    }
  }

  private static synchronized void release(Environment environment) {
    if (--holders == 0) {
      environment.setMaxThreads(threads);
      environment.setMaxMasterThreads(masterThreads);
    }
  }
}
