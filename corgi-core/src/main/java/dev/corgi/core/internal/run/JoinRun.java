package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.GroupAggregateNode;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.network.Substitute;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for some joins, which stand still meanwhile, and searches the relation graph of their
 * facts. If rules share the first joins, it is a tree with an output for each branch.
 *
 * <pre>
 *   stored --first batch--&gt; FirstBatch --a change, and many rows--&gt; Following
 *   stored --many rows----------------------------------------------&gt; Following
 *   FirstBatch --all its first facts go--&gt; Ended
 *   FirstBatch, Following --replay--&gt; Ended, and the nodes store again
 * </pre>
 */
public final class JoinRun implements Substitute {
  /** A search that has looked at this share of the rows has saved little. */
  private static final double WASTED = 1.0 / 8;

  private final RunPlanner planner;
  private final Environment environment;
  private final RunLayout layout;
  private final List<Level> levels;
  private final List<RunOutput> outputs;
  private final Map<Level, RecordedKeys> keys;
  private final RelationGraph graph;
  private State state = Ended.STATE;

  private sealed interface State {}

  /** No fact has changed since it began. It has one output, and as little as a search needs. */
  private static final class FirstBatch implements State {
    long workBefore;
    long nextCheck;
    @Nullable List<RowEstimate> estimates;
  }

  /** It keeps the history of its facts, and hands on the changes of its rows. */
  private record Following(
      Map<RunOutput, DeltaQuery> queries,
      Map<Level, BucketCheck> checks,
      Compaction compaction,
      BreakEven breakEven)
      implements State {}

  private enum Ended implements State {
    STATE
  }

  JoinRun(RunPlanner planner, RunLayout layout) {
    this.planner = planner;
    this.layout = layout;
    levels = layout.levels;
    outputs = layout.outputs;
    keys = layout.keys;
    graph = layout.graph;
    environment = graph.environment();
  }

  private void freeze(State first) {
    state = first;
    levels.get(0).input.setHolder(levels.get(0));
    outputs.forEach(RunOutput::detach);
    levels.forEach(level -> level.node.setSubstitute(this));
  }

  /**
   * Takes the new prefixes of nodes that have taken all other changes, and have no others.
   *
   * @param score what ranks the matches, or null
   * @return false if it has done nothing, because the search would not be exact
   */
  boolean beginFirstBatch(@Nullable Score score) {
    RunOutput output = outputs.get(0);
    Level first = levels.get(0);
    if (score != null) {
      graph.rankBy(score);
    }
    if (!Adoption.ofFirstBatch(levels, keys::get)) {
      return false;
    }
    for (StagedTuple prefix = first.input.inserts.first();
        prefix != null;
        prefix = prefix.nextStaged()) {
      first.table().insert(prefix, prefix.cause());
    }
    graph.commit();
    CountedBatch counted = null;
    try {
      if (!layout.areKeysDecisive()
          || !layout.areSortedKeysCurrent()
          || layout.isOpposed(output)
          || !graph.fillMatrices()) {
        graph.close();
        return false;
      } else if (output.inputs.get(0).reader() instanceof GroupAggregateNode aggregate) {
        counted = new CountedBatch(output, aggregate);
      }
    } catch (Environment.Interruption e) {
      graph.close();
      throw e;
    }
    while (first.input.inserts.size() > 0) {
      first.input.inserts.poll();
    }
    // Nothing is left for it, but its evaluation must end.
    first.node.evaluate();
    FirstBatch batch = new FirstBatch();
    batch.workBefore = environment.work();
    batch.nextCheck = batch.workBefore + environment.policy().lookahead();
    freeze(batch);
    markTaken(output);
    if (counted != null) {
      output.deferred = counted;
      counted.open(this);
    } else if (score != null) {
      new RankedBatch(this, output).open();
    } else {
      LazyBatch lazy = new LazyBatch(this, output);
      lazy.open();
      lazy.announce();
    }
    return true;
  }

  /**
   * Takes over from nodes that may hold rows, and have passed them all on.
   *
   * @return false if it has done nothing, because those are not the rows that the keys give now
   */
  boolean beginFollowing() {
    if (!adoptRows()) {
      levels.forEach(Level::clearViews);
      return false;
    }
    freeze(follow());
    return true;
  }

  private boolean adoptRows() {
    if (!levels.stream().allMatch(Adoption::ofStored) || !layout.areKeysDecisive()) {
      return false;
    }
    for (Level level : levels.subList(1, levels.size())) {
      if (!level.node.agreesWith(requireNonNull(keys.get(level)).conditions(), !level.hasTests())) {
        return false;
      }
      Level before = level.path[level.position - 1];
      Map<List<Entry>, Integer> ranks = level.taker.ranks();
      if (!before.isFirst() && !level.followsExists()) {
        level.node.forEachHeld(
            prefix -> ranks.put(Arrays.asList(before.factsOf(prefix)), ranks.size()));
      }
    }
    return true;
  }

  private Following follow() {
    Map<RunOutput, DeltaQuery> queries = new IdentityHashMap<>();
    Map<Level, BucketCheck> checks = new IdentityHashMap<>();
    for (RunOutput output : outputs) {
      queries.put(output, new DeltaQuery(this, output));
      if (output.last.hasTests()) {
        checks.put(output.last, new BucketCheck(graph, output.last, output.rows::has));
      }
    }
    for (Level level : levels) {
      level.input.setHolder(level);
      checks.computeIfAbsent(level, key -> new BucketCheck(graph, level, row -> true));
    }
    return new Following(
        queries,
        checks,
        new Compaction(graph, levels, outputs),
        new BreakEven(outputs, environment));
  }

  /**
   * Takes the changes that wait for the nodes before an input, and stages what follows from them.
   *
   * @return false if the run has ended, and the nodes have yet to take them
   */
  public boolean evaluate(StagedChanges exit) {
    RunOutput output = outputTo(exit);
    if (!hasChanges(output)) {
      return true;
    } else if (state instanceof FirstBatch batch) {
      if (dissolve(output)) {
        return false;
      } else if (!isWorthFollowing(batch)) {
        store();
        return false;
      }
      if (output.forgets()) {
        output.dropSpentMatches();
      }
      layout.complete();
      state = follow();
    }
    Following following = (Following) state;
    if (!evaluate(output, following)) {
      store();
      return false;
    }
    if (following.breakEven.isPassed()) {
      planner.brokeEven();
      store();
    } else if (!following.compaction.runIfDue()) {
      store();
    }
    return true;
  }

  private RunOutput outputTo(StagedChanges exit) {
    int index = outputs.size() - 1;
    while (index > 0 && !outputs.get(index).inputs.contains(exit)) {
      index--;
    }
    return outputs.get(index);
  }

  private boolean hasChanges(RunOutput output) {
    for (int i = output.last.base; i <= output.last.position; i++) {
      Level level = output.last.path[i];
      if (!level.input.isEmpty() || level.table().changed() > output.times.last()) {
        return true;
      }
    }
    return false;
  }

  private boolean evaluate(RunOutput output, Following following) {
    Agenda agenda = output.matches == null ? null : output.matches.agenda();
    if ((agenda != null && output.forgets() && agenda.needsFiredMatches()) || !recordTouches()) {
      return false;
    } else if (agenda != null
        && output.deferred instanceof LazyBatch batch
        && (agenda.isEager() || agenda.awaitsMatches())) {
      batch.drain();
    }
    output.sweepIfDue();
    Level[] path = output.last.path;
    for (int i = output.last.base; i < path.length; i++) {
      path[i].record();
    }
    graph.tick();
    if (!layout.areKeysDecisive()) {
      planner.metOddKey();
      return false;
    }
    DeltaQuery query = requireNonNull(following.queries.get(output));
    Key stale = query.prepare();
    if (stale != null) {
      planner.foundStale(stale);
      return false;
    }
    markTaken(output);
    try {
      for (int i = output.last.base + 1; i < path.length; i++) {
        if (path[i].joins() && path[i].hashed() > 0) {
          requireNonNull(following.checks.get(path[i])).mark();
        }
      }
      following.breakEven.count(query.evaluate());
    } catch (RuntimeException e) {
      // Nothing has been staged, so the next evaluation takes these changes too.
      Arrays.stream(path, output.last.base + 1, path.length)
          .forEach(level -> level.times().removeLast());
      output.times.removeLast();
      throw e;
    }
    return true;
  }

  private void markTaken(RunOutput output) {
    for (int i = output.last.base + 1; i <= output.last.position; i++) {
      output.last.path[i].times().add(graph.now());
    }
    output.times.add(graph.now());
  }

  @Override
  public void touch(PatternNode node, StagedTuple fact, Source.Backlog others) {
    if (!node.joins() && node.keepsOrder()) {
      // It hands its prefixes to other witnesses, which decides a later order.
      store();
      node.touch(fact, others);
      return;
    }
    for (Level level : levels) {
      if (level.node == node && !level.isFirst()) {
        Object key = node.conditions().keyOfFact(fact);
        level.touches.remove(fact);
        level.touches.put(fact, key);
      }
    }
  }

  /** Gives the moves in the order a version each, unless one has filed a fact under a new key. */
  private boolean recordTouches() {
    for (int i = 1; i < levels.size(); i++) {
      Level level = levels.get(i);
      if (level.touches.isEmpty()) {
        continue;
      }
      RecordedKeys recorded = requireNonNull(keys.get(level));
      for (Map.Entry<StagedTuple, @Nullable Object> touch : level.touches.entrySet()) {
        Entry fact = Level.versionOf(touch.getKey()).last();
        if (!touch.getKey().isStaged()
            && !Objects.equals(touch.getValue(), recorded.keyOfFact(fact))) {
          return false;
        }
      }
      for (StagedTuple fact : level.joins() ? level.touches.keySet() : Set.<StagedTuple>of()) {
        level.table().moveLast(Level.versionOf(fact));
      }
      level.touches.clear();
    }
    graph.commit();
    return true;
  }

  /** Ends a first batch without a trace if all its first facts are gone, and nobody can tell. */
  private boolean dissolve(RunOutput output) {
    ConflictSet matches = output.matches;
    if (levels.get(0).input.deletes.size() < levels.get(0).table().size()) {
      return false;
    } else if (matches != null) {
      Agenda agenda = matches.agenda();
      List<StagedTuple> held = matches.list();
      if ((agenda.isEager() && agenda.score() == null)
          || held.stream().filter(match -> match.memo() != null && !agenda.isWaiting(match)).count()
              > 1) {
        return false;
      }
      matches.takeRest(List.of());
      held.forEach(matches::withdraw);
    }
    planner.dissolved();
    discard();
    thaw();
    return true;
  }

  /** Tells whether a first batch can go on through changes, and has too many rows to store. */
  private boolean isWorthFollowing(FirstBatch batch) {
    if (!canFollow() || !outputs.get(0).canWait()) {
      return false;
    }
    return planner.isWorthFollowing(layout.nodes(), () -> estimates(batch));
  }

  private boolean canFollow() {
    return graph.scores() == null
        && levels.stream().noneMatch(Level::hasTests)
        && RunPlanner.canFollow(layout.nodes());
  }

  private List<RowEstimate> estimates(FirstBatch batch) {
    batch.estimates =
        batch.estimates != null ? batch.estimates : RowEstimate.along(layout.nodes(), environment);
    return batch.estimates;
  }

  /**
   * Stores a very large first batch that the next change would have to, once its search has done a
   * good part of that work and if the rows fit the budget. The change then takes no longer than on
   * Phreak.
   */
  boolean storeIfSearchIsWasted() {
    if (!(state instanceof FirstBatch batch) || environment.work() < batch.nextCheck) {
      return false;
    }
    List<RowEstimate> estimates = estimates(batch);
    double rows = estimates.stream().mapToDouble(RowEstimate::rows).sum();
    double tests = estimates.stream().mapToDouble(RowEstimate::tests).sum();
    if (estimates.isEmpty()
        || rows <= (double) RunPlanner.VERY_MANY * environment.policy().lookahead()
        || !RowEstimate.fit(rows, environment)
        || isWorthFollowing(batch)) {
      batch.nextCheck = Long.MAX_VALUE;
      return false;
    }
    batch.nextCheck = batch.workBefore + (long) (WASTED * tests);
    if (environment.work() < batch.nextCheck) {
      return false;
    }
    store();
    return true;
  }

  boolean followsChanges() {
    return state instanceof Following;
  }

  /** Tells whether a match that has fired can be let go at once. */
  public boolean forgets(StagedChanges exit) {
    return outputTo(exit).forgets();
  }

  @Override
  public void store() {
    if (state instanceof FirstBatch) {
      outputs.get(0).dropSpentMatches();
      layout.complete();
    }
    if (state != Ended.STATE) {
      planner.replayed();
      end();
      environment.withoutPause(new Replay(levels, outputs, keys)::run);
      graph.close();
      thaw();
    }
  }

  @Override
  public void discard() {
    end();
    outputs.forEach(RunOutput::attach);
    graph.close();
  }

  private void end() {
    state = Ended.STATE;
    levels.forEach(level -> level.node.setSubstitute(null));
  }

  private void thaw() {
    for (Level level : levels) {
      level.input.setHolder(level.input.reader());
      level.touches.forEach(level.node::moveLast);
      level.clearViews();
    }
  }
}
