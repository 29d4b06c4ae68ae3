package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.drools.StockCopy;
import dev.corgi.kie.internal.line.own.Agendas;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.settings.Options;
import java.util.Collection;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.InternalAgenda;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.rule.consequence.InternalMatch;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.Environment;

/** A KieSession on Phreak, whose agenda has a {@link Shadow}. */
@SuppressWarnings({"serial", "unchecked"}) // Both are inherited.
public final class ShadowSession extends StatefulKnowledgeSessionImpl {
  private final transient Shadow shadow;

  public ShadowSession(
      long id,
      InternalKnowledgeBase base,
      SessionConfiguration config,
      Environment environment,
      Options options,
      KieBasePlan plan) {
    super(id, base, true, config, environment);
    shadow = new Shadow(this, plan, options);
  }

  /** Tells it from a KieSession under {@code corgi.matcher=phreak} that is counted. */
  public boolean isInShadowMode() {
    return shadow.options.enabled();
  }

  /** Makes its agenda, while the superclass is being constructed. */
  public InternalAgenda newAgenda() {
    return new OwnAgenda();
  }

  @Override
  public Collection<RuleRuntimeEventListener> getRuleRuntimeEventListeners() {
    return super.getRuleRuntimeEventListeners().stream()
        .filter(listener -> !(listener instanceof Updates))
        .toList();
  }

  /** A KieBase deactivates its sessions before it changes, and at no other time. */
  @Override
  public void deactivate() {
    super.deactivate();
    shadow.expectRuleChanges();
  }

  @Override
  public boolean tryDeactivate() {
    boolean deactivated = super.tryDeactivate();
    if (deactivated) {
      shadow.expectRuleChanges();
    }
    return deactivated;
  }

  @Override
  public void reset() {
    shadow.clear();
    super.reset();
  }

  /** This is how a marshaller begins to read into a session. */
  @Override
  public void reset(long handleId, long handleCounter, long propagationCounter) {
    shadow.clear();
    super.reset(handleId, handleCounter, propagationCounter);
  }

  private Object writeReplace() {
    return StockCopy.of(this);
  }

  /** It is public so that its methods can be called by reflection. */
  public final class OwnAgenda extends Agendas.OfSession {
    OwnAgenda() {
      super(ShadowSession.this);
    }

    @Override
    public RuleAgendaItem createRuleAgendaItem(int salience, PathMemory path, TerminalNode end) {
      RuleAgendaItem stock = super.createRuleAgendaItem(salience, path, end);
      return ShadowExecutor.item(
          stock, path, isDeclarativeAgenda(), ShadowSession.this, () -> shadow);
    }

    @Override
    public void cancelActivation(InternalMatch match) {
      shadow.withdrawn(match);
      super.cancelActivation(match);
    }
  }
}
