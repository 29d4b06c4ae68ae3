package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.match.Activation;
import java.util.List;
import org.drools.base.definitions.rule.impl.QueryImpl;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.QueryTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleImpl;

/** Answers the calls of a query. A live query's rows are kept, to report when they change. */
final class QueryRun extends Run {
  QueryRun(SessionEngine engine, TerminalNode terminal, Translator.Translation translation) {
    super(engine, terminal, translation);
  }

  @Override
  void evaluate(ActivationsManager agenda, RuleExecutor executor) {
    engine.halt.defer(this::answer);
    List<PathMemory> paths = executor.getPathMemory().getSegmentMemories()[0].getPathMemories();
    // PropagationEntry.ExecuteQuery evaluates these paths in turn, and they may share a root.
    if (paths.get(paths.size() - 1) == executor.getPathMemory()) {
      engine.host.calls.forEach(Runnable::run);
      engine.host.calls.clear();
    }
  }

  private void answer() {
    takeBatch(null);
    reportRemovals();
    for (Activation match = matcher.next(); match != null; match = matcher.next()) {
      report(match);
    }
  }

  private void report(Activation match) {
    DroolsQueryImpl call =
        (DroolsQueryImpl) ((InternalFactHandle) match.entries()[0].value()).getObject();
    QueryImpl query = ((QueryTerminalNode) terminal).getQuery();
    call.setQuery(query);
    matcher.taken(match);
    if (match.attachment() instanceof TupleImpl row) {
      call.getQueryResultCollector().rowUpdated(query, row, engine.host.session);
      return;
    }
    TupleImpl row = chain.end(match.entries());
    if (call.isOpen()) {
      match.attach(row);
    } else {
      matcher.release(match);
    }
    call.getQueryResultCollector().rowAdded(query, row, engine.host.session);
  }

  private void reportRemovals() {
    for (Activation match = matcher.pollCancelled();
        match != null;
        match = matcher.pollCancelled()) {
      TupleImpl row = (TupleImpl) requireNonNull(match.attachment());
      DroolsQueryImpl call = (DroolsQueryImpl) row.getRootTuple().getFactHandle().getObject();
      call.getQueryResultCollector().rowRemoved(call.getQuery(), row, engine.host.session);
    }
  }

  @Override
  void close() {
    matcher.close();
  }
}
