package dev.corgi.kie.internal.seam;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Stands in where CORGI cannot run: every rule is on Phreak, and none can be read. */
record NoLine(String problem) implements Line {
  @Override
  public List<Placement> placements(KieBase base, @Nullable KieSession session) {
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
                    problem))
        .toList();
  }

  @Override
  public Snapshot snapshot(KieSession session) {
    throw new IllegalStateException(problem);
  }

  @Override
  public Snapshot withoutFacts(KieBase base) {
    throw new IllegalStateException(problem);
  }
}
