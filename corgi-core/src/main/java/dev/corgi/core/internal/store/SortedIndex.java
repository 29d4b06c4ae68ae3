package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An index by order, which offers the nearest key first. A tuple without a key is offered to all,
 * last, and is offered everything. One whose key is {@link KeyValue#NULL} meets nothing.
 */
public final class SortedIndex implements Index {
  private final Operator operator;
  private final NavigableMap<Object, Bucket> factsByKey = new TreeMap<>();
  private final NavigableMap<Object, Bucket> prefixesByKey = new TreeMap<>();
  private final Bucket keylessFacts = new Bucket(null, 0, true);
  private final Bucket keylessPrefixes = new Bucket(null, 0, false);

  private final Bucket nullFacts = new Bucket(null, 0, true);
  private final Bucket nullPrefixes = new Bucket(null, 0, false);

  /** Creates the index of the condition {@code fact operator prefix}. */
  public SortedIndex(Operator operator) {
    this.operator = operator;
  }

  @Override
  public @Nullable Bucket first(@Nullable Object key, boolean facts) {
    NavigableMap<Object, Bucket> side = side(facts);
    if (key == KeyValue.NULL) {
      return null;
    } else if (key == null) {
      return orKeyless(side.firstEntry(), facts);
    }
    boolean inclusive = operator.accepts(0);
    return orKeyless(
        ascends(facts)
            ? (inclusive ? side.ceilingEntry(key) : side.higherEntry(key))
            : (inclusive ? side.floorEntry(key) : side.lowerEntry(key)),
        facts);
  }

  @Override
  public @Nullable Bucket next(Bucket bucket, @Nullable Object key, boolean facts) {
    Object last = bucket.key;
    if (last == null) {
      return null;
    }
    NavigableMap<Object, Bucket> side = side(facts);
    return orKeyless(
        key == null || ascends(facts) ? side.higherEntry(last) : side.lowerEntry(last), facts);
  }

  @Override
  public Bucket add(StagedTuple tuple, @Nullable Object key, boolean facts) {
    Bucket bucket =
        key == null
            ? orKeyless(null, facts)
            : key == KeyValue.NULL
                ? nulls(facts)
                : side(facts).computeIfAbsent(key, absent -> new Bucket(absent, 0, facts));
    bucket.append(tuple);
    return bucket;
  }

  @Override
  public void remove(StagedTuple tuple) {
    Bucket bucket = (Bucket) requireNonNull(tuple.chain);
    bucket.remove(tuple);
    if (bucket.isEmpty() && bucket.key != null) {
      side(bucket.facts).remove(bucket.key);
    }
  }

  @Override
  public void clear() {
    factsByKey.clear();
    prefixesByKey.clear();
    keylessFacts.clear();
    keylessPrefixes.clear();
    nullFacts.clear();
    nullPrefixes.clear();
  }

  @Override
  public boolean proves(Bucket bucket, @Nullable Object key) {
    return key != null && bucket.key != null;
  }

  @Override
  public Bucket unproven(boolean facts) {
    return orKeyless(null, facts);
  }

  /** Lists the tuples of one side that have a key, in the order in which they are offered. */
  public StagedTuple[] inOrder(boolean facts) {
    List<StagedTuple> all = new ArrayList<>();
    (ascends(facts) ? side(facts) : side(facts).descendingMap())
        .values()
        .forEach(bucket -> bucket.forEach(all::add));
    return all.toArray(StagedTuple[]::new);
  }

  @Override
  public void forEach(boolean facts, Consumer<? super StagedTuple> action) {
    side(facts).values().forEach(bucket -> bucket.forEach(action));
    orKeyless(null, facts).forEach(action);
    nulls(facts).forEach(action);
  }

  @Override
  public int factKeys() {
    return factsByKey.size();
  }

  private Bucket nulls(boolean facts) {
    return facts ? nullFacts : nullPrefixes;
  }

  private boolean ascends(boolean facts) {
    return operator.accepts(1) == facts;
  }

  private NavigableMap<Object, Bucket> side(boolean facts) {
    return facts ? factsByKey : prefixesByKey;
  }

  private Bucket orKeyless(Map.@Nullable Entry<Object, Bucket> entry, boolean facts) {
    return entry != null ? entry.getValue() : facts ? keylessFacts : keylessPrefixes;
  }
}
