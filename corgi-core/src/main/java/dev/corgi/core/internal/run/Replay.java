package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.network.JoinConditions;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Ends a run by feeding its history to the nodes that it has stood in for. They ask the recorded
 * keys and not the facts, so they come to hold the rows that they would have had, in the same
 * order. The rows that have left the run then take the places of their doubles.
 */
final class Replay {
  private final List<Level> levels;
  private final List<RunOutput> outputs;
  private final Map<Level, RecordedKeys> keys;

  private record Event(Level level, Entry version, boolean first) {}

  Replay(List<Level> levels, List<RunOutput> outputs, Map<Level, RecordedKeys> keys) {
    this.levels = levels;
    this.outputs = outputs;
    this.keys = keys;
  }

  void run() {
    List<Runnable> afterwards = new ArrayList<>();
    List<Event> events = new ArrayList<>();
    for (Level level : levels) {
      afterwards.add(level.input.suspend());
      level.forEachLive(last -> addEvents(level, last, events));
      level.deletions.forEach(last -> addEvents(level, last, events));
      if (!level.isFirst()) {
        JoinConditions real = level.node.conditions();
        level.node.setConditions(requireNonNull(keys.get(level)).conditions());
        afterwards.add(() -> level.node.setConditions(real));
      }
    }
    events.sort(
        Comparator.comparingLong((Event event) -> event.version.born())
            .thenComparingLong(event -> event.version.number()));
    long[] times =
        Stream.concat(
                levels.stream().map(Level::times), outputs.stream().map(output -> output.times))
            .flatMapToLong(Timeline::all)
            .sorted()
            .distinct()
            .skip(1)
            .toArray();
    int next = 0;
    for (long time : times) {
      while (next < events.size() && events.get(next).version.born() <= time) {
        stage(events.get(next++));
      }
      evaluate(time);
    }
    events.subList(next, events.size()).forEach(this::stage);
    outputs.forEach(this::reconcile);
    afterwards.forEach(Runnable::run);
  }

  private static void addEvents(Level level, Entry last, List<Event> events) {
    StagedTuple tuple = (StagedTuple) last.fact();
    tuple.revive();
    tuple.setCause(last.origin().cause());
    tuple.setView(last.origin());
    for (Entry version = last;
        version != null && version.born() > Table.ADOPTED;
        version = version.previous()) {
      events.add(
          new Event(
              level,
              version,
              version.previous() == null && version.origin().born() > Table.ADOPTED));
    }
  }

  private void stage(Event event) {
    Level level = event.level;
    Entry version = event.version;
    StagedTuple tuple = (StagedTuple) version.fact();
    StagedChanges input = level.input;
    tuple.setView(version);
    if (version.announced() < version.born()) {
      if (tuple.chain() != null) {
        level.node.moveLast(tuple, requireNonNull(keys.get(level)).keyOfFact(version));
      }
      return;
    }
    tuple.setCause(version.cause());
    input.restage(
        tuple, version.isDeletion() ? input.deletes : event.first ? input.inserts : input.updates);
  }

  private void evaluate(long time) {
    keys.values().forEach(RecordedKeys::refresh);
    for (Level level : levels) {
      if (!level.isFirst() && level.times().atOrAfter(time) == time) {
        level.node.evaluate();
      }
    }
    for (RunOutput output : outputs) {
      if (output.times.atOrAfter(time) == time) {
        output.standIns.forEach(RunOutput.StandIn::take);
      }
    }
  }

  private void reconcile(RunOutput output) {
    Map<OutputRow, BetaTuple[]> peers = new HashMap<>();
    for (OutputRow row : output.rows.all()) {
      BetaTuple tuple = row.tuple;
      if (tuple != null && !(output.matches != null && output.matches.isForgotten(tuple))) {
        peers.put(row, output.inputs.stream().map(tuple::peerIn).toArray(BetaTuple[]::new));
      }
    }
    if (output.last.hasTests() && output.last.variable().truthTables().length == 0) {
      withdrawFailed(output, peers.keySet());
    }
    for (int i = 0; i < output.inputs.size(); i++) {
      StagedChanges input = output.inputs.get(i);
      RunOutput.StandIn standIn = output.standIns.get(i);
      Map<StagedTuple, StagedTuple> owns = new IdentityHashMap<>();
      List<StagedTuple> rows = new ArrayList<>();
      for (StagedTuple row = standIn.taken().poll(); row != null; row = standIn.taken().poll()) {
        BetaTuple[] known =
            peers.isEmpty() ? null : peers.get(new OutputRow(output.last.factsOf(row)));
        if (known != null) {
          known[i].takePlaceOf((BetaTuple) row);
          owns.put(row, known[i]);
        } else {
          input.own(row, row.stamp());
        }
        rows.add(known != null ? known[i] : row);
      }
      if (owns.size() < peers.size()) {
        throw new Environment.Disagreement(output.last.step.label());
      }
      input.succeed(standIn.input(), row -> owns.getOrDefault(row, row));
      Set<StagedTuple> delivered = Collections.newSetFromMap(new IdentityHashMap<>());
      delivered.addAll(owns.values());
      Predicate<StagedTuple> isDelivered = row -> !delivered.isEmpty() && delivered.contains(row);
      if (output.deferred != null) {
        output.deferred.replaceBy(rows, isDelivered);
      } else if (output.matches != null) {
        rows.stream()
            .filter(row -> row.chain() == null && !isDelivered.test(row))
            .forEach(output.matches::keep);
      }
    }
    output.attach();
  }

  /** The conditions that have no keys have let every row pass, so those go that had failed them. */
  private static void withdrawFailed(RunOutput output, Set<OutputRow> passed) {
    List<BetaTuple> failed = new ArrayList<>();
    output.last.node.forEachHeld(
        prefix -> {
          for (BetaTuple row = prefix.firstChild(); row != null; row = row.nextOfPrefix()) {
            if (!passed.contains(new OutputRow(output.last.factsOf(row)))) {
              failed.add(row);
            }
          }
        });
    failed.forEach(output.last.node::withdraw);
    output.standIns.forEach(RunOutput.StandIn::take);
  }
}
