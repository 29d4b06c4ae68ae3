package dev.corgi.kie.internal.boot;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The adapter for the Drools and the Java that are running, or why there is none. */
public final class Support {
  static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");

  private static final int LEAST_JAVA = 17;
  private static final AtomicBoolean WARNED = new AtomicBoolean();
  private static final Support CHOSEN = choose();

  private final @Nullable Factories adapter;
  private final String version;
  private final String problem;

  private Support(Factories adapter, String version) {
    this.adapter = adapter;
    this.version = version;
    problem = "";
  }

  private Support(String problem) {
    adapter = null;
    version = "";
    this.problem = problem;
  }

  /** Returns the chosen line's {@code Adapter}, or null. */
  public static @Nullable Factories adapter() {
    return CHOSEN.adapter;
  }

  /** Returns the version of the Drools that the adapter serves. */
  public static String version() {
    return CHOSEN.version;
  }

  /** Says why there is no adapter. */
  public static String problem() {
    return CHOSEN.problem;
  }

  /** Says why no KieSession of this JVM can run on CORGI, or returns null if they can. */
  public static @Nullable String obstacle() {
    // Another Drools may lack the classes that the hook names.
    return adapter() == null ? problem() : RuntimeHook.displacement();
  }

  public static IllegalStateException refusal(String obstacle) {
    return new IllegalStateException(obstacle + ". Change that, or set corgi.fallback=allow.");
  }

  /** Logs why CORGI takes no part, once. */
  static void warn(String problem) {
    logOnce(problem, "All rules stay on Phreak");
  }

  static void logOnce(String problem, String consequence) {
    if (!WARNED.getAndSet(true)) {
      LOG.warn("{}. {}.", problem, consequence);
    }
  }

  /** Tells whether the settings ask for CORGI. */
  static boolean isWanted() {
    return !new Sources().says("corgi.matcher", "phreak");
  }

  /** Tells whether the settings refuse a KieSession that does without CORGI. */
  static boolean isRequired() {
    Sources sources = new Sources();
    return sources.says("corgi.fallback", "fail")
        && !sources.says("corgi.matcher", "phreak")
        && !sources.says("corgi.matcher", "shadow");
  }

  private static Support choose() {
    String java = System.getProperty("java.specification.version");
    if (java.startsWith("1.") || Integer.parseInt(java) < LEAST_JAVA) {
      return new Support("CORGI needs Java " + LEAST_JAVA + ", but this is Java " + java);
    }
    try {
      return choose(droolsVersion());
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      return new Support("CORGI could not start: " + e);
    }
  }

  private static Support choose(String version) throws ReflectiveOperationException {
    Release release = Release.of(version);
    if (release == null) {
      return new Support(
          "CORGI supports Drools " + Release.all() + ", but this is Drools " + version);
    }
    String missing = version.equals(release.version) ? null : Linkage.missing(release.adapter);
    return missing == null
        ? new Support(
            Class.forName(release.adapter)
                .asSubclass(Factories.class)
                .getConstructor()
                .newInstance(),
            version)
        : new Support("Drools " + version + " differs from " + release.version + " in " + missing);
  }

  /** Reads a resource of drools-core, because a shaded jar has lost that jar's manifest. */
  private static String droolsVersion() throws IOException, ClassNotFoundException {
    Class<?> core =
        Class.forName("org.drools.core.WorkingMemory", false, Support.class.getClassLoader());
    Properties versions = new Properties();
    try (InputStream in = core.getResourceAsStream("/drools.versions.properties")) {
      if (in != null) {
        versions.load(in);
      }
    }
    String packaged = core.getPackage().getImplementationVersion();
    return versions
        .getProperty("drools.version", packaged == null ? "of an unknown version" : packaged)
        .trim();
  }
}
