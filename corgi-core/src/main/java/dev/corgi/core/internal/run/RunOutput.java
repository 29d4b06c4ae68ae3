package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the rows of a run leave it: the input of a stored node or of a rule's conflict set. */
final class RunOutput {
  final RelationGraph graph;
  final Level last;

  /** One input, or several if the taker has a nested group, whose first node needs peers. */
  final List<StagedChanges> inputs;

  /** What the last node of the run serves in their place, which only a replay fills. */
  final List<StandIn> standIns = new ArrayList<>(1);

  final Timeline times = new Timeline();
  final RulePlan plan;
  final OutputRows rows = new OutputRows();

  /** Null unless the run ends the rule. */
  final @Nullable ConflictSet matches;

  /** The batch whose rows have not all been made, if there is one. */
  @Nullable DeferredRows deferred;

  /** Whether fired matches are let go. An update then searches for those that it renews. */
  private boolean forgets;

  private long made;

  /** The start of the last row that was made, and the versions that it has. */
  private final Row[] prefixes;

  private final Entry[] prefixVersions;

  /** An input with the rows that it has taken. */
  record StandIn(StagedChanges input, TupleList taken) {
    void take() {
      for (StagedTuple row = input.deletes.poll(); row != null; row = input.deletes.poll()) {
        taken.remove(row);
      }
      while (input.updates.size() > 0) {
        input.updates.poll();
      }
      for (StagedTuple row = input.inserts.poll(); row != null; row = input.inserts.poll()) {
        taken.append(row);
      }
    }
  }

  RunOutput(Level last, List<StagedChanges> inputs, Function<RulePlan, RelationGraph> graphs) {
    this.last = last;
    this.inputs = inputs;
    Arrival arrival = arrivalOf(inputs.get(0));
    plan = new RulePlan(last.step, last.base, () -> arrival);
    graph = graphs.apply(plan);
    matches = inputs.get(0).reader() instanceof ConflictSet set ? set : null;
    prefixes = new Row[last.position];
    prefixVersions = new Entry[last.position];
  }

  private static Arrival arrivalOf(StagedChanges input) {
    return input.isReversed() ? Arrival.REVERSED : Arrival.IN_ORDER;
  }

  Taker taker(StagedChanges input) {
    return new Taker(times, input.isReversed(), Map.of());
  }

  /** Takes its inputs, and the rows that they have, away from the last node. */
  void detach() {
    for (StagedChanges input : inputs) {
      TupleList taken = new TupleList();
      standIns.add(new StandIn(new StagedChanges(arrivalOf(input), taken::forEach), taken));
      last.node.propagator().replace(input, standIns.get(standIns.size() - 1).input);
    }
    List<BetaTuple> stored = new ArrayList<>(0);
    last.node.forEachHeld(
        prefix -> {
          for (BetaTuple row = prefix.firstChild(); row != null; row = row.nextOfPrefix()) {
            stored.add(row);
          }
        });
    stored.forEach(this::adopt);
    standIns.forEach(StandIn::take);
  }

  private void adopt(BetaTuple stored) {
    OutputRow row = new OutputRow(last.factsOf(stored));
    StagedTuple any = stored;
    for (int i = 0; i < inputs.size(); i++) {
      BetaTuple own = (BetaTuple) requireNonNull(any.peerIn(inputs.get(i)));
      BetaTuple blank = new BetaTuple(null, own.position(), own.value(), null);
      blank.takePlaceOf(own);
      standIns.get(i).input.own(blank, own.stamp());
      standIns.get(i).input.insert(blank);
      any = blank;
      if (row.tuple == null) {
        row.tuple = own;
      } else {
        own.becomePeerOf(row.tuple);
      }
    }
    rows.add(row);
    made++;
  }

  /** Gives its inputs back to the last node. */
  void attach() {
    for (int i = 0; i < inputs.size(); i++) {
      last.node.propagator().replace(standIns.get(i).input, inputs.get(i));
    }
  }

  /** Tells whether its matches can be left unfound until the agenda asks for them. */
  boolean canWait() {
    return matches != null && !matches.agenda().isEager();
  }

  boolean forgets() {
    return forgets;
  }

  /** Makes the tuple of some versions, with the causes that those have. */
  BetaTuple tupleOf(Entry[] versions) {
    int position = last.position;
    Row prefix = prefixOf(versions);
    BetaTuple tuple =
        last.joins()
            ? new BetaTuple(
                prefix, position, versions[position].value(), versions[position].cause())
            : new BetaTuple(prefix, position, null, prefix.cause());
    inputs.get(0).own(tuple, 0);
    if (++made > graph.environment().policy().lookahead() && !forgets) {
      forgets =
          matches != null
              && !(last.hasTests() && deferred == null)
              && !matches.agenda().needsFiredMatches();
    }
    return tuple;
  }

  /** Returns the start of a row. Neighbours share theirs, as stored rows do. */
  Row prefixOf(Entry[] versions) {
    int position = last.base;
    while (position < last.position
        && prefixes[position] != null
        && prefixVersions[position] == versions[position]) {
      position++;
    }
    for (; position < last.position; position++) {
      Entry version = versions[position];
      prefixVersions[position] = version;
      if (position == last.base) {
        prefixes[position] = version.fact();
      } else {
        Row before = prefixes[position - 1];
        prefixes[position] =
            version == null
                ? new Row(before, position, null, before.cause())
                : new Row(before, position, version.value(), version.cause());
      }
    }
    return prefixes[last.position - 1];
  }

  /** Stores a match that a lazy batch has found. */
  void keep(Entry[] versions, BetaTuple tuple) {
    OutputRow row = new OutputRow(versions);
    row.tuple = tuple;
    rows.add(row);
  }

  void sweepIfDue() {
    if (rows.isDueForSweep(forgets)) {
      rows.sweep(this::letsGo);
    }
  }

  /** Lets go of the fired matches of a first batch, which would otherwise have to be indexed. */
  void dropSpentMatches() {
    if (matches != null && graph.scores() == null && !matches.agenda().needsFiredMatches()) {
      matches.dropSpent();
    }
  }

  private boolean letsGo(BetaTuple tuple) {
    boolean spent = forgets && matches != null && matches.isSpent(tuple);
    if (spent && matches != null) {
      matches.drop(tuple);
    }
    return spent;
  }
}
