package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.store.Link;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.plan.Translation;
import java.util.List;
import org.drools.base.definitions.rule.impl.QueryImpl;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.QueryTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Answers the calls of a query. A live query's rows are kept, to report when they change. */
public final class QueryRun extends Run {
  public QueryRun(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    super(surroundings, terminal, translation);
  }

  @Override
  public void evaluate(RuleExecutor executor) {
    surroundings.halt.defer(this::answer);
    List<PathMemory> paths = executor.getPathMemory().getSegmentMemories()[0].getPathMemories();
    // PropagationEntry.ExecuteQuery evaluates these paths in turn, and they may share a root.
    if (paths.get(paths.size() - 1) == executor.getPathMemory()) {
      surroundings.host.endCalls();
    }
  }

  private void answer() {
    takeChanges();
    for (Link match = matcher.next(); match != null; match = matcher.next()) {
      offer(match, false);
    }
  }

  @Override
  public void offer(Link match, boolean renewed) {
    DroolsQueryImpl call = (DroolsQueryImpl) TupleChain.objectAt(match, 0);
    QueryImpl query = ((QueryTerminalNode) terminal).getQuery();
    call.setQuery(query);
    if (match.memo() instanceof LeftTuple row) {
      call.getQueryResultCollector().rowUpdated(query, row, surroundings.host.session);
      return;
    }
    LeftTuple row = (LeftTuple) chain.end(match);
    if (call.isOpen()) {
      match.setMemo(row);
    } else {
      matcher.release(match);
    }
    call.getQueryResultCollector().rowAdded(query, row, surroundings.host.session);
  }

  @Override
  public void withdraw(Link match) {
    if (match.memo() instanceof LeftTuple row) {
      DroolsQueryImpl call = (DroolsQueryImpl) row.getRootTuple().getFactHandle().getObject();
      call.getQueryResultCollector().rowRemoved(call.getQuery(), row, surroundings.host.session);
    }
  }

  @Override
  public @Nullable Veto veto() {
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
  public boolean isWaiting(Link match) {
    return false;
  }

  @Override
  public void close() {
    matcher.close();
  }
}
