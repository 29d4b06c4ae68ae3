package dev.corgi.kie.internal.line.shadow;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.drools.PartialMatches;
import dev.corgi.kie.internal.line.own.BaseExecutor;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.recording.Stopwatch;
import java.util.function.Supplier;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.rule.consequence.InternalMatch;
import org.jspecify.annotations.Nullable;

/** Drools' RuleExecutor, which does what it always does and tells a {@link Shadow}. */
final class ShadowExecutor extends BaseExecutor {
  /** Gives null while the session is being constructed, when no rule has a fact to join. */
  private final Supplier<@Nullable Shadow> owner;

  private @Nullable RuleRecord record;
  private boolean evaluated;

  private ShadowExecutor(
      PathMemory path,
      RuleAgendaItem item,
      boolean declarative,
      ReteEvaluator session,
      Supplier<@Nullable Shadow> owner) {
    super(path, item, declarative, session);
    this.owner = owner;
  }

  /** Returns an item like one of Drools' own, whose executor is of this class. */
  static RuleAgendaItem item(
      RuleAgendaItem stock,
      PathMemory path,
      boolean declarative,
      ReteEvaluator session,
      Supplier<@Nullable Shadow> owner) {
    return new RuleAgendaItem(
        stock.getSalience(), path, stock.getTerminalNode(), declarative, stock.getAgendaGroup()) {
      private @Nullable RuleExecutor own;

      @Override
      public RuleExecutor getRuleExecutor() {
        own = own != null ? own : new ShadowExecutor(path, this, declarative, session, owner);
        return own;
      }
    };
  }

  private TerminalNode terminal() {
    return getRuleAgendaItem().getTerminalNode();
  }

  @Override
  public void evaluateNetwork(ReteEvaluator session, ActivationsManager agenda) {
    Shadow shadow = owner.get();
    if (shadow == null) {
      super.evaluateNetwork(session, agenda);
    } else if (shadow.compares) {
      shadow.evaluate(terminal(), this, () -> super.evaluateNetwork(session, agenda));
    } else {
      shadow.followRuleChanges();
      Stopwatch watch = record().evaluation(!evaluated);
      evaluated = true;
      super.evaluateNetwork(session, agenda);
      if (watch != null) {
        watch.stopOnPhreak();
        PartialMatches.weigh(terminal(), session, getActiveMatches().size(), record());
      }
    }
  }

  private RuleRecord record() {
    record = record != null ? record : requireNonNull(owner.get()).recordOf(terminal());
    return record;
  }

  @Override
  public void addActiveTuple(RuleTerminalNodeLeftTuple tuple) {
    Shadow shadow = owner.get();
    if (shadow != null && shadow.compares) {
      shadow.made(terminal(), tuple);
    }
    super.addActiveTuple(tuple);
  }

  @Override
  public void fireActivation(
      ReteEvaluator session, ActivationsManager agenda, InternalMatch match) {
    record().fired();
    super.fireActivation(session, agenda, match);
  }
}
