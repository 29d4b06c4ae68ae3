package dev.corgi.kie.internal.inspect;

import dev.corgi.kie.internal.drools.DroolsVersion;
import dev.corgi.kie.internal.plan.Placement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** The way from KieBases and KieSessions to what this package knows of them. */
public final class Inspector {
  private Inspector() {}

  /** Places the rules for a session, or without one for a new CORGI session. */
  public static List<Placement> placements(KieBase base, @Nullable KieSession session) {
    if (!DroolsVersion.isSupported()) {
      return base.getKiePackages().stream()
          .flatMap(pack -> pack.getRules().stream())
          .map(
              rule ->
                  new Placement(
                      String.valueOf(rule.getPackageName()),
                      rule.getName(),
                      rule.getName(),
                      false,
                      true,
                      DroolsVersion.problem()))
          .toList();
    }
    return Snapshot.placements(base, session);
  }

  public static Snapshot snapshot(KieSession session) {
    requireSupport();
    return Snapshot.of(session);
  }

  public static Snapshot withoutFacts(KieBase base) {
    requireSupport();
    return Snapshot.of(base);
  }

  private static void requireSupport() {
    if (!DroolsVersion.isSupported()) {
      throw new IllegalStateException(DroolsVersion.problem());
    }
  }
}
