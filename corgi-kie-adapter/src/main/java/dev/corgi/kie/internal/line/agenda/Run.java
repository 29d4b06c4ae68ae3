package dev.corgi.kie.internal.line.agenda;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import dev.corgi.kie.internal.line.condition.Saliences;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.plan.Translation;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleImpl;

/** One path of a rule or query in one session. */
public abstract class Run implements dev.corgi.core.internal.match.Agenda {
  public final TerminalNode terminal;
  public final Translation translation;
  final Surroundings surroundings;
  final Matcher matcher;
  final TupleChain chain;

  Run(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    this.surroundings = surroundings;
    this.terminal = terminal;
    this.translation = translation;
    chain = new TupleChain(translation.shape());
    matcher =
        surroundings
            .memory()
            .open(
                translation.graph(),
                this,
                translation.demand(terminal.getRule(), surroundings.plan));
  }

  /** Takes what Drools has staged for this path, and passes on what follows from it. */
  public abstract void evaluate(RuleExecutor executor);

  /** Withdraws every match, because the rule is being removed. */
  public abstract void close();

  /** Has Drools' executor behave as it does on Phreak. */
  public void leaveExecutor() {}

  /** Lets go of all state, and leaves Drools' matches as they are. */
  public void abandon() {
    matcher.close();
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

  /** Brings the results of accumulates in a match's tuple up to date. */
  @Override
  public void moved(Link match) {
    for (TupleImpl tuple = ((LeftTuple) requireNonNull(match.memo())).skipEmptyHandles();
        tuple != null;
        tuple = tuple.getParent()) {
      if (translation.nodes()[tuple.getIndex()] instanceof AccumulateNode) {
        Row result = match.at(translation.layout().positionOf(tuple.getIndex()));
        if (result instanceof Partial) {
          // A node changes the object of its own handle.
          tuple.setFactHandle(TupleChain.handle(result.value()));
        } else {
          Tuples.handleOf(tuple).setObject(TupleChain.handle(result.value()).getObject());
        }
      }
    }
  }

  @Override
  public final void passedLimit() {
    surroundings.plan.warnings.passedLookahead(
        terminal.getRule(), surroundings.options.lookahead());
  }

  @Override
  public final void foundStale(Key key) {
    if (!(key instanceof Saliences.Term)) {
      surroundings.plan.warnings.unannounced(terminal.getRule(), key.toString());
    }
  }
}
