package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.RuleRecord;
import java.util.List;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleMemory;
import org.jspecify.annotations.Nullable;

/** One path of a rule or query in one session, as Phreak evaluates it. */
final class Observed {
  final TerminalNode terminal;
  final RuleRecord record;
  private final ReteEvaluator session;
  private final List<LeftTupleNode> nodes;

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
    nodes = Nodes.all(terminal);
  }

  boolean hasJoin() {
    return nodes.size() > 1;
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
    weigh(executor.getActiveMatches().size());
  }

  /** Takes note that Phreak has made or withdrawn a match, and that no executor asked it to. */
  void evaluatedUnseen() {
    if (twin != null) {
      twin.family.stop(Family.UNSEEN);
    }
  }

  private void weigh(long pending) {
    long partial = pending;
    long facts = 0;
    for (LeftTupleNode node : nodes) {
      Object memory =
          node instanceof MemoryFactory<?> factory
              ? session.getNodeMemories().peekNodeMemory(factory.getMemoryId())
              : null;
      if (memory instanceof AccumulateNode.AccumulateMemory accumulate) {
        memory = accumulate.getBetaMemory();
      } else if (memory instanceof FromNode.FromMemory from) {
        memory = from.getBetaMemory();
      }
      if (memory instanceof LeftInputAdapterNode.LiaNodeMemory root) {
        facts += terminal.getRule().isQuery() ? 0 : root.getCounter();
      } else if (memory instanceof BetaMemory<?> beta) {
        // The prefixes of the second pattern are the facts of the first.
        TupleMemory prefixes = node.getPathIndex() > 1 ? beta.getLeftTupleMemory() : null;
        partial += prefixes == null ? 0 : prefixes.size();
        facts += Nodes.factsOf(node) == null ? 0 : beta.getCounter();
      }
    }
    record.holds(partial, facts);
  }
}
