package dev.corgi.kie.internal.seam;

import dev.corgi.kie.internal.boot.Support;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** What the API asks of the adapter for the Drools on the class path. */
public interface Line {
  /** Returns the line that serves this Drools, or one that says why none does. */
  static Line chosen() {
    return Support.adapter() instanceof Line line ? line : new NoLine(Support.problem());
  }

  /** Places the rules for a session, or without one for a new CORGI session. */
  List<Placement> placements(KieBase base, @Nullable KieSession session);

  Snapshot snapshot(KieSession session);

  Snapshot withoutFacts(KieBase base);
}
