package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.BudgetException;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.match.VerifyException;
import dev.corgi.core.internal.match.Veto;
import org.drools.core.common.ActivationsManager;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** One path of a rule or query in one session. */
abstract class Run {
  final SessionEngine engine;
  final TerminalNode terminal;
  final Translator.Translation translation;

  final Matcher matcher;
  final TupleChain chain;

  Run(SessionEngine engine, TerminalNode terminal, Translator.Translation translation) {
    this.engine = engine;
    this.terminal = terminal;
    this.translation = translation;
    matcher = new Matcher(engine.memory(), translation.graph());
    chain = new TupleChain(translation.nodes(), translation.isBranch());
  }

  /** Takes what Drools has staged for this path, and passes on what follows from it. */
  abstract void evaluate(ActivationsManager agenda, RuleExecutor executor);

  /** Withdraws every match, because the rule is being removed. */
  abstract void close();

  void abandon() {
    matcher.close();
  }

  /** Evaluates the matcher, with errors that name the rule. Returns false if nothing changed. */
  final boolean takeBatch(@Nullable Veto veto) {
    engine.host.tookRoots = false;
    try {
      boolean changed = matcher.evaluate(veto);
      if (changed && engine.options.verify()) {
        matcher.verifyLastBatch();
      }
      return changed;
    } catch (BudgetException e) {
      throw new IllegalStateException(
          named(e) + " The setting is corgi.budget; @matcher(\"phreak\") takes the rule off CORGI.",
          e);
    } catch (VerifyException e) {
      throw new IllegalStateException(
          named(e) + ". Please report this, and use @matcher(\"phreak\") meanwhile.", e);
    }
  }

  private String named(RuntimeException e) {
    return "Rule \"" + terminal.getRule().getName() + "\": " + e.getMessage();
  }
}
