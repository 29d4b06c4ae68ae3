package dev.corgi.kie.internal.line;

import dev.corgi.kie.internal.boot.Factories;
import dev.corgi.kie.internal.boot.Support;
import dev.corgi.kie.internal.line.inspect.FactSnapshot;
import dev.corgi.kie.internal.line.plan.Announcement;
import dev.corgi.kie.internal.line.plan.Known;
import dev.corgi.kie.internal.line.session.Installer;
import dev.corgi.kie.internal.line.session.StatelessSession;
import dev.corgi.kie.internal.seam.Line;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.seam.Snapshot;
import dev.corgi.kie.internal.settings.Options;
import java.util.List;
import org.drools.base.RuleBase;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.common.ReteEvaluator;
import org.drools.kiesession.factory.WorkingMemoryFactory;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.StatelessKieSession;

/** The one way into a line. {@code Support} loads it by name. */
public final class Adapter implements Line, Factories {
  @Override
  public WorkingMemoryFactory sessions(WorkingMemoryFactory stock) {
    Options options = Options.current();
    if (!options.enabled()) {
      Announcement.ofPhreak(options);
    }
    return options.enabled() || options.records() ? Installer.sessions(options) : stock;
  }

  @Override
  public AgendaFactory agendas(AgendaFactory stock) {
    return Installer.agendas(stock);
  }

  @Override
  public EntryPointFactory entryPoints() {
    return Installer.entryPoints();
  }

  @Override
  public StatelessKieSession stateless(RuleBase base, KieSessionConfiguration config) {
    return new StatelessSession((InternalKnowledgeBase) base, config);
  }

  @Override
  public List<Placement> placements(KieBase base, @Nullable KieSession session) {
    List<Placement> rules = FactSnapshot.placements(base, session);
    String obstacle = obstacleTo(session);
    return obstacle == null
        ? rules
        : rules.stream().map(rule -> rule.movedToPhreak(obstacle)).toList();
  }

  private static @Nullable String obstacleTo(@Nullable KieSession session) {
    String obstacle = Support.obstacle();
    return obstacle == null && session instanceof ReteEvaluator evaluator
        ? Known.obstacleIn(evaluator.getRuleSessionConfiguration())
        : obstacle;
  }

  @Override
  public Snapshot snapshot(KieSession session) {
    return FactSnapshot.of(session);
  }

  @Override
  public Snapshot withoutFacts(KieBase base) {
    return FactSnapshot.of(base);
  }
}
