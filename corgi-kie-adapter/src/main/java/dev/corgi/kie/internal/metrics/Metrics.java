package dev.corgi.kie.internal.metrics;

import dev.corgi.kie.internal.recording.Recording;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.slf4j.LoggerFactory;

/** Publishes each rule once in a JVM. Thread-safe. */
public final class Metrics {
  private static final boolean HAS_JMX = isPresent("java.lang.management.ManagementFactory");
  private static final boolean HAS_MICROMETER = isPresent("io.micrometer.core.instrument.Metrics");
  private static final Set<List<String>> PUBLISHED = ConcurrentHashMap.newKeySet();
  private static final Set<String> FAILED = ConcurrentHashMap.newKeySet();

  private Metrics() {}

  public static void publish(String packageName, String rule) {
    if (PUBLISHED.size() < Recording.MOST_RULES && PUBLISHED.add(List.of(packageName, rule))) {
      if (HAS_JMX) {
        attempt("JMX", RuleBean::register, packageName, rule);
      }
      if (HAS_MICROMETER) {
        attempt("Micrometer", RuleMeters::register, packageName, rule);
      }
    }
  }

  private static void attempt(
      String where, BiConsumer<String, String> register, String packageName, String rule) {
    try {
      register.accept(packageName, rule);
    } catch (RuntimeException | LinkageError e) {
      if (FAILED.add(where)) {
        LoggerFactory.getLogger("dev.corgi.kie")
            .warn(
                "{} lacks the counts of rule \"{}\", and perhaps of others: {}. The rules run as"
                    + " usual.",
                where,
                rule,
                e.toString());
      }
    }
  }

  private static boolean isPresent(String className) {
    try {
      Class.forName(className, false, Metrics.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }
}
