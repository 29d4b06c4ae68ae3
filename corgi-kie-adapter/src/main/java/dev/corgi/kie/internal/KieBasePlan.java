package dev.corgi.kie.internal;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.drools.core.reteoo.BetaNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.BeforeKieBaseUnlockedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.event.kiebase.KieBaseEventListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all sessions of a KieBase share. It lives among the KieBase's listeners, so that it hears of
 * changed rules and is collected with it.
 */
final class KieBasePlan extends DefaultKieBaseEventListener {
  private static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");

  final InternalKnowledgeBase base;
  final Translator translator;
  private final AtomicBoolean announced = new AtomicBoolean();
  private volatile @Nullable Placements placements;
  private volatile int version;

  private KieBasePlan(InternalKnowledgeBase base) {
    this.base = base;
    translator = new Translator(base.getRuleBaseConfiguration().isSequential());
  }

  static KieBasePlan of(InternalKnowledgeBase base) {
    KieBasePlan plan = find(base);
    if (plan == null) {
      synchronized (KieBasePlan.class) {
        plan = find(base);
        if (plan == null) {
          plan = new KieBasePlan(base);
          base.addEventListener(plan);
        }
      }
    }
    return plan;
  }

  /** Returns the plan for a new session, or refuses it before anything is built. */
  static KieBasePlan forSession(InternalKnowledgeBase base, Options options) {
    KieBasePlan plan = of(base);
    Placements current = plan.placements();
    if (options.strict()) {
      current.refuseFallback();
    }
    if (!plan.announced.get() && !plan.announced.getAndSet(true)) {
      plan.announce(current.byRule());
    }
    return plan;
  }

  private static @Nullable KieBasePlan find(InternalKnowledgeBase base) {
    for (KieBaseEventListener listener : base.getKieBaseEventListeners()) {
      if (listener instanceof KieBasePlan plan) {
        return plan;
      }
    }
    return null;
  }

  private void announce(List<Placement> rules) {
    long onCorgi = rules.stream().filter(Placement::onCorgi).count();
    long plain = rules.stream().filter(rule -> !rule.hasJoin()).count();
    LOG.info(
        "KieBase {}: {} rules on CORGI, {} on Phreak, {} without a join",
        base.getId(),
        onCorgi,
        rules.size() - onCorgi - plain,
        plain);
    if (LOG.isDebugEnabled()) {
      rules.stream()
          .filter(Placement::hasJoin)
          .forEach(
              rule ->
                  LOG.debug(
                      "Rule \"{}\" ({} beta nodes) is on {}: {}",
                      rule.rule(),
                      betaNodes(rule),
                      rule.onCorgi() ? "CORGI" : "Phreak",
                      rule.reason()));
    }
  }

  private long betaNodes(Placement rule) {
    return Arrays.stream(
            base.getReteooBuilder().getTerminalNodes(rule.packageName() + "." + rule.rule()))
        .flatMap(terminal -> Nodes.all(terminal).stream())
        .distinct()
        .filter(BetaNode.class::isInstance)
        .count();
  }

  /** Returns a number that changes when the rules do. */
  int version() {
    return version;
  }

  Placements placements() {
    Placements current = placements;
    return current != null ? current : place();
  }

  private synchronized Placements place() {
    Placements current = placements;
    if (current == null) {
      current = new Placements(base, terminal -> null);
      translator.retain(current.terminals());
      placements = current;
    }
    return current;
  }

  synchronized void invalidate() {
    placements = null;
    version = version + 1;
  }

  @Override
  public void afterRuleAdded(AfterRuleAddedEvent event) {
    invalidate();
  }

  @Override
  public void afterRuleRemoved(AfterRuleRemovedEvent event) {
    invalidate();
  }

  /** No event tells of the rules that go when updateToVersion removes a whole file. */
  @Override
  public void beforeKieBaseUnlocked(BeforeKieBaseUnlockedEvent event) {
    Placements current = placements;
    if (current != null
        && current.terminals().stream().anyMatch(t -> t.getLeftTupleSource() == null)) {
      invalidate();
    }
  }
}
