package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.kie.internal.line.condition.Saliences;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.plan.Obstacles;
import dev.corgi.kie.internal.line.plan.Translation;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.TerminalNode;

/** One path of a rule or query in one session. */
public abstract class Run implements dev.corgi.core.internal.network.Agenda {
  public final TerminalNode terminal;
  public final Translation translation;
  final Surroundings surroundings;
  final Matcher matcher;
  final ConflictSet matches;
  final TupleChain chain;

  Run(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    this.surroundings = surroundings;
    this.terminal = terminal;
    this.translation = translation;
    chain = new TupleChain(translation.shape());
    matcher = surroundings.memory().open(translation.graph(), this);
    matches = matcher.matches();
  }

  /** Takes what Drools has staged for this path, and passes on what follows from it. */
  public abstract void evaluate(RuleExecutor executor);

  /** Withdraws every match, because the rule is being removed. */
  public abstract void close();

  /** Prepares for a listener that has come after it was last evaluated. */
  void catchUp() {}

  /** Has Drools' executor behave as it does on Phreak. */
  public void leaveExecutor() {}

  /** Lets go of all state, and leaves Drools' matches as they are. */
  public void abandon() {
    matcher.close();
  }

  /** Tells whether a {@link #reset} would leave it as good as new. */
  public boolean isReusable() {
    return !matcher.wasSearched() && translation.called().isEmpty();
  }

  /** Forgets all facts and matches, as its session does. */
  public void reset() {
    matcher.reset();
    chain.clear();
  }

  /** Takes the facts of its session again, after a reset. */
  public void resume() {
    matcher.connect();
  }

  /** Evaluates the matcher, with errors that name the rule. */
  final void takeChanges() {
    surroundings.host.beginEvaluation();
    try {
      matcher.evaluate();
    } catch (Environment.Disagreement e) {
      throw new IllegalStateException(
          "Rule \""
              + terminal.getRule().getName()
              + "\": "
              + e.getMessage()
              + ". Please report this, and use @matcher(\"phreak\") meanwhile.",
          e);
    }
  }

  @Override
  public final void foundStale(Key key) {
    if (!(key instanceof Saliences.Term)) {
      surroundings.plan.warnings.unannounced(terminal.getRule(), key.toString());
    }
  }

  /**
   * No-loop, lock-on-active and activation groups go by the change that came last, so by the order.
   */
  @Override
  public final boolean allowsAnyOrder() {
    return !goesByCauses() && Obstacles.allowsAnyOrder(terminal.getRule(), surroundings.options);
  }

  private boolean goesByCauses() {
    RuleImpl rule = terminal.getRule();
    return rule.isNoLoop() || rule.isLockOnActive() || Nodes.hasActivationGroup(rule);
  }

  @Override
  public final void searched() {
    surroundings.plan.warnings.passedLookahead(terminal.getRule());
  }

  @Override
  public final void storesForOrder() {
    if (!goesByCauses() && !allowsAnyOrder()) {
      surroundings.plan.warnings.storesForOrder(terminal.getRule());
    }
  }
}
