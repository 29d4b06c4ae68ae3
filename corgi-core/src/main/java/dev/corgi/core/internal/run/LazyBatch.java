package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.LazyMatches;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.search.MatchIterator;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The matches of an evaluation whose first facts are all new. Nested loops give Phreak's order for
 * those, so each is found when the agenda asks for it. One that a later change has ended is
 * skipped.
 */
final class LazyBatch implements LazyMatches, DeferredRows {
  private final JoinRun run;
  private final RunOutput output;
  private final ConflictSet matches;
  private final MatchIterator search;
  private final RowHistory history;
  private final Environment environment;
  final long time;

  /** By position, the facts of a {@code not} or {@code exists} as they were. */
  private final Domain[] witnesses;

  /** The versions in the last match that was found. */
  private Entry @Nullable [] cursor;

  /** The place of that match in the order of the search, once it has been asked for. */
  private long @Nullable [] cursorPlace;

  private long matchesFound;

  /** Whether nodes would make its matches in the same order, even if the order is free. */
  private final boolean isInOrder;

  LazyBatch(JoinRun run, RunOutput output) {
    this.run = run;
    this.output = output;
    matches = requireNonNull(output.matches);
    environment = output.graph.environment();
    time = output.graph.now();
    isInOrder = !run.followsChanges() || !output.last.followsExists();
    history = new RowHistory(output.last);
    search = MatchIterator.of(output.graph, output.plan).ignoringUpdates();
    search.start(time, MatchIterator.EVERY_MATCH);
    witnesses = new Domain[output.last.path.length];
    for (int i = output.last.base; i < witnesses.length; i++) {
      witnesses[i] = output.last.path[i].table().all();
    }
  }

  /** Hands itself to the conflict set. */
  void open() {
    output.deferred = this;
    matches.takeLazily(this);
  }

  /** Tells the agenda whether there is a match, if that gives its rule the focus. */
  void announce() {
    if (matches.agenda().awaitsMatches()) {
      MatchIterator first = MatchIterator.of(output.graph, output.plan);
      first.start(time, MatchIterator.EVERY_MATCH);
      environment.withoutPause(
          () -> {
            if (first.advance()) {
              matches.agenda().expect();
            }
          });
    }
  }

  @Override
  public @Nullable StagedTuple next() {
    if (run.storeIfSearchIsWasted()) {
      return null;
    }
    if (run.followsChanges()) {
      output.sweepIfDue();
    }
    StagedTuple match = find();
    if (match == null && !run.storeIfSearchIsWasted()) {
      close(List.of());
    }
    return match;
  }

  private @Nullable StagedTuple find() {
    while (search.advance()) {
      Entry[] found = search.entries();
      if (output.times.last() == time || stillHolds(found)) {
        cursor = cursor != null ? cursor : new Entry[found.length];
        for (int i = 0; i < found.length; i++) {
          // Mostly the last one alone has moved.
          if (cursor[i] != found[i]) {
            cursor[i] = found[i];
          }
        }
        cursorPlace = null;
        matchesFound++;
        BetaTuple match = output.tupleOf(found);
        matches.keep(match);
        if (run.followsChanges()) {
          output.keep(found, match);
        }
        return match;
      }
    }
    return null;
  }

  /** Where the order is free, a match that has ended and come back may as well keep its place. */
  private boolean stillHolds(Entry[] facts) {
    long now = output.times.last();
    history.of(facts);
    return output.last.followsExists()
        ? history.held(now, null, environment)
        : history.lasted(output.last.position, time, now);
  }

  /** Tells whether it has yet to come to a row that exists at a time. */
  boolean willFind(Entry[] facts, long now) {
    history.of(facts);
    boolean belongs =
        now == time
            || (output.last.followsExists()
                ? history.held(time, witnesses, environment)
                : history.lasted(output.last.position, time, now));
    notePlace();
    return belongs && (cursor == null || Arrays.compare(placeOf(facts), cursorPlace) > 0);
  }

  /**
   * Notes how far it has come. Compaction drops the versions that tell, if they are a deleted
   * fact's.
   */
  void notePlace() {
    if (cursor != null && cursorPlace == null) {
      cursorPlace = placeOf(cursor);
    }
  }

  private long[] placeOf(Entry[] facts) {
    history.of(facts);
    long[] place = new long[facts.length];
    for (int i = output.last.base; i < place.length; i++) {
      place[i] =
          facts[i] == null ? 0 : (search.goesBackward(i) ? -1 : 1) * history.at(i, time).number();
    }
    return place;
  }

  /** Finds all the matches that are left, and has them wait as stored ones. */
  void drain() {
    List<StagedTuple> rest = new ArrayList<>();
    environment.withoutPause(
        () -> {
          for (StagedTuple match = find(); match != null; match = find()) {
            matches.drop(match);
            rest.add(match);
          }
        });
    close(rest);
  }

  @Override
  public void replaceBy(List<StagedTuple> rows, Predicate<StagedTuple> delivered) {
    if (output.times.last() == time && isInOrder) {
      // Nothing has changed, so the rows are in the order of the search.
      int found = Math.toIntExact(matchesFound);
      rows.subList(0, found).stream().filter(delivered.negate()).forEach(matches::keep);
      close(rows.subList(found, rows.size()));
      return;
    }
    record Placed(long[] place, StagedTuple row) {}
    List<Placed> rest = new ArrayList<>();
    for (StagedTuple row : rows) {
      if (delivered.test(row)) {
        continue;
      }
      Entry[] facts = output.last.factsOf(row);
      if (willFind(facts, output.times.last())) {
        rest.add(new Placed(placeOf(facts), row));
      } else {
        matches.keep(row);
      }
    }
    rest.sort((one, other) -> Arrays.compare(one.place, other.place));
    close(rest.stream().map(Placed::row).toList());
  }

  private void close(List<StagedTuple> rest) {
    output.deferred = null;
    matches.takeRest(rest);
  }
}
