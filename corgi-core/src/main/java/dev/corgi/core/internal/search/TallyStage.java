package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Measure;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.tally.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An aggregate whose results all are {@link Measure}s, which {@link Totals} finds. */
final class TallyStage extends AggregateStage {
  private static final int COUNT = 0;
  private static final int SIGNATURE = 1;
  private static final int NEWEST = 2;

  /**
   * Finds the last member that has changed, whose last fact gives the result its cause. It has a
   * bit for each fact that has changed, above the number of the last one.
   */
  private static final int CHANGED = 3;

  private static final int NUMBER_BITS = 40;

  /** Above zero if a member has no number. It follows the measures, which find that out. */
  private final int unreadable;

  private static final int MEASURES = 4;

  private final List<Measure> measures;
  private final JoinStage last;
  private final Totals totals;
  private final Totals signatures;
  private @Nullable Notes notes;
  private boolean failed;

  /**
   * What holds until the next change. Prefixes that agree in the facts that the group reads have
   * one total. So have the search that follows a delivered match, and that which delivers it again.
   *
   * @param numbers by measure
   */
  private record Notes(
      Measure.Reader reader, List<Map<Entry, Long>> numbers, Map<List<?>, long[]> sums) {}

  TallyStage(Step step, Step.Aggregate kind, Frame frame) {
    super(step, kind, frame);
    measures = kind.measures();
    unreadable = MEASURES + measures.size();
    last = nest.search.joins.get(nest.search.joins.size() - 1);
    Semiring[] lanes =
        Stream.of(
                Stream.of(Semiring.COUNT, Semiring.SUM, Semiring.PEAK, Semiring.BEST),
                measures.stream().map(one -> isExtreme(one) ? Semiring.BEST : Semiring.SUM),
                Stream.of(Semiring.PEAK))
            .flatMap(some -> some)
            .toArray(Semiring[]::new);
    totals = new Totals(nest.search, lanes, this::weigh);
    signatures = new Totals(nest.search, Arrays.copyOf(lanes, SIGNATURE + 1), this::weigh);
  }

  private static boolean isExtreme(Measure measure) {
    return measure.function() == Measure.Function.MIN || measure.function() == Measure.Function.MAX;
  }

  private long weigh(int lane, int at, Entry entry) {
    if (lane == unreadable) {
      boolean seen = failed;
      failed = false;
      return seen ? 1 : 0;
    }
    return switch (lane) {
      case COUNT -> 1;
      case SIGNATURE -> hash(at, entry);
      case NEWEST -> entry.announced();
      case CHANGED ->
          (at == last.position ? entry.number() : 0)
              + (entry.announced() < frame.time
                  ? 0
                  : 1L << NUMBER_BITS + Math.max(0, 16 - (at - position)));
      default -> number(lane - MEASURES, at, entry);
    };
  }

  /** Odd, so that no product loses a bit. */
  private static long hash(int at, Entry entry) {
    long hash = (entry.origin().number() * 31 + at + 1) * 0x9E3779B97F4A7C15L + entry.announced();
    hash = (hash ^ hash >>> 31) * 0xBF58476D1CE4E5B9L;
    return hash ^ hash >>> 29 | 1;
  }

  private long number(int index, int at, Entry entry) {
    Measure measure = measures.get(index);
    if (measure.position() != at) {
      return isExtreme(measure) ? 0 : 1;
    }
    Map<Entry, Long> known = requireNonNull(notes).numbers.get(index);
    Long value = known.get(entry);
    if (value == null) {
      value = read(index, at, entry);
      known.put(entry, value);
    }
    failed |= value == Long.MIN_VALUE || value == -Long.MAX_VALUE || value == Long.MAX_VALUE;
    return measure.function() == Measure.Function.MIN ? -value : value;
  }

  private long read(int index, int at, Entry entry) {
    try {
      return requireNonNull(notes).reader.read(index, frame.row(position - 1), member(at, entry));
    } catch (RuntimeException e) {
      return Long.MIN_VALUE;
    }
  }

  /** Returns a row with one given fact. The host reads them all, though it uses only that one. */
  private Row member(int at, Entry entry) {
    Row row = frame.row(position - 1);
    for (Stage stage : nest.search.stages) {
      JoinStage join = stage.join();
      Entry any = join == null ? null : stage.position == at ? entry : anyOf(join.domain);
      row = new Row(row, stage.position, any == null ? null : any.fact().value(), null);
    }
    return row;
  }

  private static Entry anyOf(Domain facts) {
    return facts.get(facts.size() - 1);
  }

  @Override
  void fill(Fold fold, Row prefix, Fold.Results results) {
    Measure.Reader reader = (Measure.Reader) fold;
    Notes own = (Notes) frame.world.notesOf(step, () -> blank(reader));
    notes = own;
    failed = false;
    long[] sums = sums(own.sums);
    long[] found = new long[measures.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = (measures.get(i).function() == Measure.Function.MIN ? -1 : 1) * sums[MEASURES + i];
    }
    if (sums[COUNT] == 0) {
      fold.publish(prefix, results);
    } else if (sums[unreadable] > 0
        || !reader.publish(own.reader, prefix, sums[COUNT], found, results)) {
      super.fill(fold, prefix, results);
    }
    Domain all = last.variable.table().all();
    long number = sums[CHANGED] & (1L << NUMBER_BITS) - 1;
    describe(
        sums[SIGNATURE],
        Math.max(0, sums[NEWEST]),
        sums[CHANGED] >> NUMBER_BITS > 0 ? all.get(all.numberedBelow(number)).cause() : null);
  }

  private Notes blank(Measure.Reader reader) {
    List<Map<Entry, Long>> numbers = new ArrayList<>();
    measures.forEach(measure -> numbers.add(new IdentityHashMap<>()));
    return new Notes(reader, numbers, new HashMap<>());
  }

  private long[] sums(Map<List<?>, long[]> known) {
    List<@Nullable Object> key = new ArrayList<>(List.of(frame.time));
    for (int read : step.reads()) {
      key.add(frame.now[read]);
    }
    long[] sums = known.get(key);
    if (sums == null) {
      nest.open();
      sums = totals.get();
      if (!key.contains(null) && known.size() < frame.world.environment().policy().lookahead()) {
        known.put(key, sums);
      }
    }
    return sums;
  }

  @Override
  long sign() {
    nest.open();
    return signatures.get()[SIGNATURE];
  }
}
