package dev.corgi.kie.internal.drools;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.drools.core.reteoo.RuntimeComponentFactory;

/** Tells whether the Drools on the class path is one whose internals this package knows. */
public final class DroolsVersion {
  private static final String SUPPORTED = "10.2.0";
  private static final String FOUND = detect();

  private DroolsVersion() {}

  public static boolean isSupported() {
    return SUPPORTED.equals(FOUND);
  }

  public static String problem() {
    return "CORGI supports Drools " + SUPPORTED + ", but this is Drools " + FOUND;
  }

  /** Reads a resource of drools-core, because a shaded jar has lost that jar's manifest. */
  private static String detect() {
    try (InputStream in =
        RuntimeComponentFactory.class.getResourceAsStream("/drools.versions.properties")) {
      Properties versions = new Properties();
      if (in != null) {
        versions.load(in);
      }
      String packaged = RuntimeComponentFactory.class.getPackage().getImplementationVersion();
      return versions.getProperty(
          "drools.version", packaged == null ? "of an unknown version" : packaged);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the version of Drools", e);
    }
  }
}
