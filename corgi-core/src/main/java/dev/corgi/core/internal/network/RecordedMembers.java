package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import dev.corgi.core.internal.index.RangeTotals;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The keys of an accumulate's facts and prefixes as they were last read. While those are what the
 * live facts give, they say which pairs Phreak would have stored. A fact's reading is its memo.
 */
final class RecordedMembers {
  private static final Function<Row, Reading> OF_FACT = RecordedMembers::of;

  private final Totalling functions;
  private final Environment environment;
  private final List<Key> ownKeys = new ArrayList<>();
  private final List<Key> otherKeys = new ArrayList<>();
  private final Operator[] operators;
  private final int[] ownSlots;
  private final int[] otherSlots;

  /** The conditions, as they are asked of the readings. */
  private final List<Relation> recorded = new ArrayList<>();

  private final KeyValue scratch = new KeyValue();
  private final long[] scratchNumbers;

  /**
   * What has been read of one tuple.
   *
   * @param numbers for a fact, what it adds to each function
   * @param receipt for a fact, the arguments that those stand for
   */
  record Reading(
      long[] bits, @Nullable Object[] objects, long[] numbers, @Nullable Object receipt) {}

  RecordedMembers(
      List<Relation> relations,
      Totalling functions,
      Function<Row, Reading> ofPrefix,
      Environment environment) {
    this.functions = functions;
    this.environment = environment;
    scratchNumbers = new long[functions.width()];
    operators = relations.stream().map(Relation::operator).toArray(Operator[]::new);
    ownSlots = relations.stream().mapToInt(one -> slotOf(one.own(), ownKeys)).toArray();
    otherSlots = relations.stream().mapToInt(one -> slotOf(one.other(), otherKeys)).toArray();
    for (int i = 0; i < operators.length; i++) {
      recorded.add(
          new Relation(
              new Slot(OF_FACT, ownSlots[i]),
              operators[i],
              new Slot(ofPrefix, otherSlots[i]),
              false));
    }
  }

  private record Slot(Function<Row, Reading> readings, int slot) implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      Reading reading = readings.apply(row);
      out.set(reading.bits[slot], reading.objects[slot]);
    }
  }

  private static int slotOf(Key key, List<Key> keys) {
    if (!keys.contains(key)) {
      keys.add(key);
    }
    return keys.indexOf(key);
  }

  static Reading of(Row fact) {
    return (Reading) requireNonNull(((StagedTuple) fact).memo());
  }

  /** Returns null if a key is odd. */
  @Nullable Reading readPrefix(Row prefix) {
    return read(prefix, otherKeys, scratchNumbers, null);
  }

  /** Returns null if a key is odd, or if its arguments cannot be added up among so many members. */
  @Nullable Reading readFact(Row fact, long members) {
    long[] numbers = new long[scratchNumbers.length];
    try {
      Object receipt = functions.receiptOf(fact);
      return functions.read(receipt, members, numbers)
          ? read(fact, ownKeys, numbers, receipt)
          : null;
    } catch (RuntimeException e) {
      environment.putOff(e, () -> functions.receiptOf(fact));
      return null;
    }
  }

  private @Nullable Reading read(
      Row row, List<Key> keys, long[] numbers, @Nullable Object receipt) {
    Reading reading = new Reading(new long[keys.size()], new Object[keys.size()], numbers, receipt);
    for (int i = 0; i < keys.size(); i++) {
      scratch.read(keys.get(i), row, environment);
      if (!KeyValue.isDecisive(scratch.object())) {
        return null;
      }
      reading.bits[i] = scratch.bits();
      reading.objects[i] = scratch.object();
    }
    return reading;
  }

  /** Tells whether the keys of a tuple are still those of a reading. */
  boolean hasKeys(Row row, boolean isFact, Reading reading) {
    List<Key> keys = isFact ? ownKeys : otherKeys;
    for (int i = 0; i < keys.size(); i++) {
      scratch.read(keys.get(i), row, environment);
      if (!scratch.isSame(reading.bits[i], reading.objects[i])) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether a fact still adds what it did. */
  boolean hasNumbers(Row fact) {
    try {
      return hasNumbers(fact, functions.receiptOf(fact));
    } catch (RuntimeException e) {
      environment.putOff(e, () -> functions.receiptOf(fact));
      return false;
    }
  }

  boolean hasNumbers(Row fact, @Nullable Object receipt) {
    return functions.read(receipt, 1, scratchNumbers)
        && Arrays.equals(scratchNumbers, of(fact).numbers);
  }

  /** Tells whether a fact is a member of a prefix that has its hashed key. */
  boolean holds(Reading prefix, Reading fact) {
    for (int i = 0; i < operators.length; i++) {
      int own = ownSlots[i];
      int other = otherSlots[i];
      if (!KeyValue.holds(
          fact.bits[own],
          fact.objects[own],
          operators[i],
          prefix.bits[other],
          prefix.objects[other])) {
        return false;
      }
    }
    return true;
  }

  RangeTotals index(StagedTuple[] facts) {
    return new RangeTotals(recorded, facts, functions, fact -> of(fact).numbers, environment);
  }
}
