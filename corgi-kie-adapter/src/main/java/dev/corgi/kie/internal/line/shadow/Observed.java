package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.drools.PartialMatches;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.RuleRecord;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** One path of a rule or query in one session, as Phreak evaluates it. */
final class Observed {
  final TerminalNode terminal;
  final RuleRecord record;
  private final ReteEvaluator session;
  private final boolean hasJoin;

  /** Whether it has been given a family, or has been found to need none. */
  boolean considered;

  /** Set while CORGI follows it. */
  @Nullable Twin twin;

  /** Set while Phreak evaluates it. */
  @Nullable Outcome outcome;

  Observed(TerminalNode terminal, RuleRecord record, ReteEvaluator session) {
    this.terminal = terminal;
    this.record = record;
    this.session = session;
    hasJoin = terminal.getPathIndex() > 1;
  }

  boolean hasJoin() {
    return hasJoin;
  }

  void evaluate(ShadowExecutor executor, Runnable onPhreak) {
    Outcome outer = outcome;
    Twin beside = twin;
    if (beside != null) {
      beside.family.begin(beside, executor.getRuleAgendaItem().getAgendaGroup());
    }
    Outcome own = new Outcome();
    outcome = own;
    Flight.Span span = Flight.evaluation();
    long began = System.nanoTime();
    try {
      onPhreak.run();
    } catch (RuntimeException | Error e) {
      if (beside != null) {
        beside.family.phreakThrew(e);
      }
      throw e;
    } finally {
      outcome = outer;
    }
    long nanos = System.nanoTime() - began;
    if (span != null) {
      span.end(terminal.getRule().getName(), "Phreak");
    }
    if (beside == null || !beside.family.end(beside, own, nanos)) {
      record.uncompared(own.made().size(), nanos);
    }
    PartialMatches.weigh(terminal, session, executor.getActiveMatches().size(), record);
  }

  /** Takes note that Phreak has made or withdrawn a match, and that no executor asked it to. */
  void evaluatedUnseen() {
    if (twin != null) {
      twin.family.stop(Family.UNSEEN);
    }
  }
}
