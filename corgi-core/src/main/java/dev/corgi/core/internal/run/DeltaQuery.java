package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.search.MatchIterator;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out how the rows of one output change, from the facts that have changed since it was last
 * evaluated. The new rows are the union, over each changed level, of its changed facts joined with
 * the unchanged ones before it and with all after it.
 */
final class DeltaQuery {
  private final JoinRun run;
  private final RunOutput output;
  private final RelationGraph graph;
  private final Level last;
  private final Level[] path;
  private final MatchIterator search;
  private final RowHistory history;
  private final Staging staging;
  private final @Nullable Reach[] reaches;

  /** By position: the new versions, the old ones, and what those can meet. */
  private final @Nullable Change[] changes;

  private long since;
  private long now;

  private record Change(
      Domain arrivals, List<Entry> departures, @Nullable Domain @Nullable [] reached) {}

  DeltaQuery(JoinRun run, RunOutput output) {
    this.run = run;
    this.output = output;
    graph = output.graph;
    last = output.last;
    path = last.path;
    search = MatchIterator.of(graph, output.plan);
    history = new RowHistory(last);
    staging = new Staging(output, history);
    reaches = new Reach[path.length];
    changes = new Change[path.length];
  }

  private Reach reach(int position) {
    Reach reach = reaches[position];
    if (reach == null) {
      reach = new Reach(last, position);
      reaches[position] = reach;
    }
    return reach;
  }

  /** Gathers the changes, and returns a key within their reach that is out of date, or null. */
  @Nullable Key prepare() {
    since = output.times.last();
    now = graph.now();
    for (int position = last.base; position < path.length; position++) {
      Table table = path[position].table();
      changes[position] = null;
      if (table.changed() <= since) {
        continue;
      }
      Domain arrivals = table.arrivals(since, now);
      List<Entry> departures = table.departures(since, now);
      Domain seeds = arrivals;
      if (!path[position].joins()) {
        List<Entry> both = new ArrayList<>(departures);
        arrivals.addTo(both);
        seeds = Domain.of(both);
      }
      @Nullable Domain[] reached = seeds.size() == 0 ? null : reach(position).of(seeds, now);
      Key stale =
          reached != null && graph.environment().policy().rereads()
              ? reach(position).findStale(reached, now)
              : null;
      if (stale != null) {
        return stale;
      }
      changes[position] = new Change(arrivals, departures, reached);
    }
    return null;
  }

  /** Stages the changes of the rows, and returns how many. If it throws, it has staged none. */
  int evaluate() {
    boolean quiet = isQuiet();
    boolean searches = !quiet || output.forgets();
    boolean restarts = isFirstBatch();
    boolean lazy =
        restarts
            && output.canWait()
            && !last.hasTests()
            && requireNonNull(output.matches).agenda().activationFilter() == null;
    Set<OutputRow> known = searches && !restarts ? new HashSet<>() : null;
    staging.begin(now);
    for (int position = last.base; position < path.length; position++) {
      Change change = changes[position];
      if (change != null) {
        revisit(position, change, quiet, known);
      }
    }
    if (restarts && !lazy) {
      search.start(since, now, MatchIterator.EVERY_MATCH, null);
      addFound(Set.of(), null);
    }
    for (int position = last.base; known != null && position < path.length; position++) {
      Change change = changes[position];
      if (change != null && change.reached != null) {
        search.start(since, now, position, change.reached);
        addFound(known, output.deferred instanceof LazyBatch batch ? batch : null);
      }
    }
    int staged = staging.size();
    staging.commit(restarts);
    Arrays.fill(changes, null);
    if (restarts && output.deferred != null) {
      output.deferred = null;
      requireNonNull(output.matches).takeRest(List.of());
    }
    if (lazy) {
      LazyBatch batch = new LazyBatch(run, output);
      batch.open();
      batch.announce();
    }
    return staged;
  }

  /** Tells whether the changes are updates that leave every key as it was, and so every row. */
  private boolean isQuiet() {
    for (Change change : changes) {
      for (int i = 0; change != null && i < change.arrivals.size(); i++) {
        if (change.arrivals.get(i).isDisturbedAfter(since)) {
          return false;
        }
      }
      if (change != null && change.departures.size() > change.arrivals.size()) {
        return false;
      }
    }
    return !last.hasTests();
  }

  /** Tells whether all rows are new, and each node has made its own in one pass of nested loops. */
  private boolean isFirstBatch() {
    Change roots = changes[last.base];
    if (roots == null
        || roots.arrivals.size() == 0
        || roots.arrivals.size() < path[last.base].table().size()) {
      return false;
    }
    long born = roots.arrivals.get(0).born();
    for (int i = 0; i < roots.arrivals.size(); i++) {
      if (roots.arrivals.get(i).origin().born() != born || roots.arrivals.get(i).born() != born) {
        return false;
      }
    }
    for (int position = last.base + 1; position < path.length; position++) {
      Domain all = path[position].table().all();
      if (all.bornBy(path[position].times().atOrAfter(born)) < all.size()) {
        return false;
      }
    }
    return true;
  }

  /** Ends or updates the stored rows that a change concerns. */
  private void revisit(int position, Change change, boolean quiet, @Nullable Set<OutputRow> known) {
    if (path[position].joins()) {
      for (Entry fact : change.departures) {
        revisit(output.rows.of(fact), true, quiet, known);
      }
      return;
    } else if (quiet || change.reached == null) {
      return;
    }
    Domain fewest = null;
    for (int other = last.base; other < position; other++) {
      Domain some = path[other].joins() ? change.reached[other] : null;
      fewest = some != null && (fewest == null || some.size() < fewest.size()) ? some : fewest;
    }
    if (fewest == null) {
      revisit(output.rows.all(), false, false, known);
    }
    for (int i = 0; fewest != null && i < fewest.size(); i++) {
      revisit(output.rows.of(fewest.get(i)), true, false, known);
    }
  }

  private void revisit(
      List<OutputRow> rows, boolean ofFact, boolean quiet, @Nullable Set<OutputRow> known) {
    StagedChanges input = output.inputs.get(0);
    int ended = 0;
    for (int i = 0; i < rows.size(); i++) {
      OutputRow row = rows.get(i);
      BetaTuple tuple = row.tuple;
      if (tuple == null
          || (output.forgets() && requireNonNull(output.matches).isForgotten(tuple))) {
        output.rows.end(row);
        ended++;
      } else if (!(quiet && known == null && input.spares(tuple)) && row.visited != now) {
        row.visited = now;
        revisit(row, quiet, known);
      }
    }
    if (ofFact && 2 * ended > rows.size()) {
      output.rows.tidy(rows);
    }
  }

  private void revisit(OutputRow row, boolean quiet, @Nullable Set<OutputRow> known) {
    history.of(row.facts);
    boolean lasted =
        quiet
            || (history.lasted(last.position, since, now)
                && (!last.followsExists() || history.held(now, null, graph.environment())));
    if (lasted && known != null) {
      known.add(row);
    }
    if (!lasted) {
      staging.delete(row);
    } else if (history.lastChange(last.position, now) > since) {
      if (passesTests(row)) {
        staging.update(row);
      } else {
        staging.delete(row);
      }
    }
  }

  private void addFound(Set<OutputRow> known, @Nullable LazyBatch batch) {
    while (search.advance()) {
      OutputRow row = new OutputRow(search.entries());
      if (known.contains(row)
          || (batch != null && batch.willFind(row.facts, now))
          || !passesTests(row)) {
        continue;
      }
      if (output.forgets() && history.of(row.facts).lasted(last.position, since, now)) {
        staging.update(row);
      } else {
        staging.insert(row);
      }
    }
  }

  /** Asks the conditions of the last join that have no keys, of the facts as they are now. */
  private boolean passesTests(OutputRow row) {
    return !last.hasTests()
        || last.node
            .conditions()
            .pass(last.keys, output.prefixOf(row.facts), row.facts[last.position].fact());
  }
}
