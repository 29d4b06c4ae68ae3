package dev.corgi.kie;

import org.drools.base.util.Drools;

/** The Drools that the tests run on, for the few whose expectations depend on it. */
public final class DroolsVersion {
  private DroolsVersion() {}

  public static String name() {
    return Drools.getFullVersion();
  }

  public static boolean isBefore(int major, int minor) {
    return Drools.getMajorVersion() * 100 + Drools.getMinorVersion() < major * 100 + minor;
  }
}
