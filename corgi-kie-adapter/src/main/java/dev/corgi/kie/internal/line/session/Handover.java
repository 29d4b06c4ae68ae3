package dev.corgi.kie.internal.line.session;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.agenda.PullingExecutor;
import dev.corgi.kie.internal.line.agenda.QueryRun;
import dev.corgi.kie.internal.line.agenda.RuleRun;
import dev.corgi.kie.internal.line.agenda.Run;
import dev.corgi.kie.internal.line.agenda.Surroundings;
import dev.corgi.kie.internal.line.drools.LogicalSupport;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.staging.NodeSource;
import dev.corgi.kie.internal.line.staging.ReorderHook;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.event.AgendaEventSupport;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.kie.api.event.rule.AgendaEventListener;

/**
 * Moves running rules to Phreak, because a new rule that must run there shares their nodes. Phreak
 * matches all their facts afresh; then each match gets the state that it had on CORGI.
 */
final class Handover {
  private final SessionEngine engine;
  private final ReteEvaluator session;
  private final List<Run> runs;

  Handover(SessionEngine engine, List<Run> runs) {
    this.engine = engine;
    this.runs = runs;
    session = engine.host.session;
  }

  void toPhreak() {
    Set<NodeSource> sources = new LinkedHashSet<>();
    // A caller hears of the changes of a query only once that has been evaluated.
    runs.stream().filter(QueryRun.class::isInstance).forEach(this::evaluate);
    for (Run run : runs) {
      evaluate(run);
      if (run instanceof RuleRun rule) {
        rule.supply.pullAll();
      }
      sources.add(run.translation.root());
      for (LeftTupleNode node : Nodes.all(run.terminal)) {
        if (node instanceof BetaNode beta && Nodes.groupOf(node) == null) {
          sources.add(engine.translator().source(beta));
        }
      }
    }
    sources.forEach(this::restage);
    AgendaEventSupport events = session.getActivationsManager().getAgendaEventSupport();
    List<AgendaEventListener> listeners = List.copyOf(events.getEventListeners());
    listeners.forEach(events::removeEventListener);
    try {
      for (Run run : runs) {
        if (run instanceof RuleRun rule) {
          adopt(rule);
        }
        run.abandon();
      }
    } finally {
      listeners.forEach(events::addEventListener);
    }
  }

  private void evaluate(Run run) {
    run.evaluate(Network.executorOf(engine.pathOf(run.terminal), session));
  }

  private void restage(NodeSource source) {
    List<TupleImpl> tuples = engine.tuplesOf(source);
    for (int i = tuples.size() - 1; i >= 0; i--) {
      TupleImpl tuple = tuples.get(i);
      tuple.setContextObject(null);
      tuple.setMemory(null);
      // With the original context, no-loop and lock-on-active would drop matches that are pending.
      tuple.setPropagationContext(Surroundings.noCause(tuple));
      requireNonNull(source.staged(session)).addInsert(tuple);
    }
    if (!source.root) {
      BetaMemory<?> memory = BetaNode.getBetaMemory((BetaNode) source.node, session);
      ReorderHook.uninstall(memory);
      memory.setNodeDirtyWithoutNotify();
    }
  }

  private void adopt(RuleRun run) {
    PullingExecutor executor = run.executor();
    run.settle();
    run.leaveExecutor();
    List<RuleTerminalNodeLeftTuple> pending = new ArrayList<>();
    for (TupleImpl tuple = executor.getActiveMatches().getFirst();
        tuple != null;
        tuple = tuple.getNext()) {
      pending.add((RuleTerminalNodeLeftTuple) tuple);
    }
    for (RuleTerminalNodeLeftTuple old : pending) {
      old.setStagedType(Tuple.DELETE);
      executor.removeActiveTuple(old);
      leaveActivationGroup(old);
    }
    List<RuleTerminalNodeLeftTuple> made =
        executor.divert(() -> engine.evaluateOnPhreak(executor.getPathMemory()));
    Map<List<Object>, Deque<RuleTerminalNodeLeftTuple>> byFacts = new HashMap<>();
    made.forEach(
        tuple ->
            byFacts.computeIfAbsent(identity(tuple, run), key -> new ArrayDeque<>()).add(tuple));
    Map<RuleTerminalNodeLeftTuple, RuleTerminalNodeLeftTuple> successors = new IdentityHashMap<>();
    for (StagedTuple match : run.held()) {
      if (match.memo() instanceof RuleTerminalNodeLeftTuple old) {
        RuleTerminalNodeLeftTuple successor =
            byFacts.getOrDefault(identity(old, run), new ArrayDeque<>()).poll();
        if (successor != null) {
          LogicalSupport.transfer(old, successor);
          successors.put(old, successor);
        }
      }
    }
    pending.stream()
        .map(successors::get)
        .filter(Objects::nonNull)
        .forEach(executor::addActiveTuple);
    for (RuleTerminalNodeLeftTuple tuple : made) {
      if (!tuple.isQueued()) {
        leaveActivationGroup(tuple);
        executor.addDormantTuple(tuple);
      }
    }
  }

  private static void leaveActivationGroup(RuleTerminalNodeLeftTuple tuple) {
    if (tuple.getActivationGroupNode() != null) {
      tuple.getActivationGroupNode().getActivationGroup().removeActivation(tuple);
    }
  }

  /** Returns what tells a match from the others of its rule, on either matcher. */
  private static List<Object> identity(TupleImpl match, Run run) {
    List<Object> identity = new ArrayList<>(List.of(Tuples.sinkOf(match).getId()));
    for (TupleImpl tuple = match.skipEmptyHandles(); tuple != null; tuple = tuple.getParent()) {
      LeftTupleNode node = run.translation.nodes()[tuple.getIndex()];
      Object object = tuple.getFactHandle().getObject();
      if (node instanceof FromNode) {
        identity.add(object);
      } else if (node instanceof QueryElementNode) {
        identity.add(Arrays.asList((Object[]) object));
      } else if (!(node instanceof AccumulateNode accumulate)) {
        identity.add(tuple.getFactHandle().getId());
      } else if (accumulate.getAccumulate().isGroupBy()) {
        Object[] values = (Object[]) object;
        identity.add(Optional.ofNullable(values[values.length - 1]));
      }
    }
    return identity;
  }
}
