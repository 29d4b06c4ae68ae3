package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.plan.Translation;
import java.util.ArrayList;
import java.util.List;
import org.drools.base.definitions.rule.impl.QueryImpl;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.QueryTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Answers the calls of a query. A live query's rows are kept, to report when they change. */
public final class QueryRun extends Run {
  /** The paths whose graphs include this query's patterns. */
  private final List<TerminalNode> callers = new ArrayList<>(0);

  public QueryRun(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    super(surroundings, terminal, translation);
  }

  /**
   * Has a path evaluated whenever this one is. Drools reports the changes of a query only while it
   * has a call, so it is made to believe that there is one.
   */
  public void addCaller(TerminalNode caller) {
    if (callers.isEmpty()) {
      Network.pin((LeftInputAdapterNode) translation.nodes()[0], surroundings.host.session);
    }
    callers.add(caller);
  }

  private void wakeCallers() {
    ReteEvaluator session = surroundings.host.session;
    callers.removeIf(caller -> caller.getLeftTupleSource() == null);
    for (TerminalNode caller : callers) {
      if (session.getNodeMemories().peekNodeMemory(caller) instanceof PathMemory path
          && path.isRuleLinked()) {
        Network.executorOf(path, session);
        Network.queue(path, Network.agendaOf(path, session));
      }
    }
  }

  @Override
  public void evaluate(RuleExecutor executor) {
    if (executor instanceof PullingExecutor own) {
      own.query = this;
    }
    surroundings.halt.defer(this::answer);
    if (!callers.isEmpty()) {
      wakeCallers();
    }
    List<PathMemory> paths = executor.getPathMemory().getSegmentMemories()[0].getPathMemories();
    // PropagationEntry.ExecuteQuery evaluates these paths in turn, and they may share a root.
    if (paths.get(paths.size() - 1) == executor.getPathMemory()) {
      surroundings.host.endCalls();
    }
  }

  private void answer() {
    takeChanges();
    for (StagedTuple match = matches.next(); match != null; match = matches.next()) {
      offer(match, false);
    }
  }

  @Override
  public void offer(StagedTuple match, boolean renewed) {
    DroolsQueryImpl call = (DroolsQueryImpl) TupleChain.objectAt(match, 0);
    QueryImpl query = ((QueryTerminalNode) terminal).getQuery();
    call.setQuery(query);
    if (match.memo() instanceof LeftTuple row) {
      call.getQueryResultCollector().rowUpdated(query, row, surroundings.host.session);
      return;
    }
    LeftTuple row = (LeftTuple) chain.end(translation.layout().view(match));
    if (call.isOpen()) {
      match.setMemo(row);
    } else {
      matcher.release(match);
    }
    call.getQueryResultCollector().rowAdded(query, row, surroundings.host.session);
  }

  @Override
  public void withdraw(StagedTuple match) {
    if (match.memo() instanceof LeftTuple row) {
      DroolsQueryImpl call = (DroolsQueryImpl) row.getRootTuple().getFactHandle().getObject();
      call.getQueryResultCollector().rowRemoved(call.getQuery(), row, surroundings.host.session);
    }
  }

  @Override
  public @Nullable ActivationFilter activationFilter() {
    return null;
  }

  @Override
  public boolean isEager() {
    return true;
  }

  @Override
  public boolean awaitsMatches() {
    return false;
  }

  @Override
  public void expect() {}

  @Override
  public boolean isWaiting(StagedTuple match) {
    return false;
  }

  @Override
  public void close() {
    matcher.close();
  }

  @Override
  public boolean needsFiredMatches() {
    return false;
  }
}
