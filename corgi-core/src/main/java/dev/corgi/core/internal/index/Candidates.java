package dev.corgi.core.internal.index;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tuples of one side of a node, indexed by their live keys. For a row of the other side it
 * gives, in their own order, all that the conditions might accept or throw for.
 */
public final class Candidates {
  /** What it costs to index one key that is a number, or is hashed, in pairs of scans. */
  public static final int COST_OF_KEY = 3;

  private final StagedTuple[] tuples;
  private final KeyTree[] trees;
  private final Key[] probeGuards;
  private final Environment environment;
  private final KeyValue scratch = new KeyValue();

  /** The places of the tuples that have an odd key, and so are candidates for every probe. */
  private final int[] odd;

  private @Nullable Map<StagedTuple, Integer> placesByTuple;

  /** The tuples from {@code next} to {@code scanEnd} are all given, and then the listed ones. */
  private int next;

  private int scanEnd;
  private int[] listed = new int[16];
  private int listedCount;
  private int nextListed;
  private boolean isListed;

  /**
   * Reads the keys of some tuples.
   *
   * @param ofFacts whether they are facts, and not prefixes
   * @param skips whether a probe may leave out the first of them
   */
  public Candidates(
      JoinKeys keys,
      StagedTuple[] tuples,
      boolean ofFacts,
      boolean skips,
      Environment environment) {
    this.tuples = tuples;
    this.environment = environment;
    probeGuards = (ofFacts ? keys.otherGuards() : keys.ownGuards()).toArray(Key[]::new);
    BitSet odds = new BitSet();
    for (Key guard : ofFacts ? keys.ownGuards() : keys.otherGuards()) {
      for (int place = 0; place < tuples.length; place++) {
        if (isOdd(guard, tuples[place])) {
          odds.set(place);
        }
      }
    }
    trees = new KeyTree[keys.alternatives().size()];
    Arrays.setAll(
        trees,
        i -> new KeyTree(keys.alternatives().get(i), tuples, ofFacts, skips, odds, environment));
    odd = odds.stream().toArray();
  }

  /** Guesses what an index would cost. A key such as a BigDecimal must be sorted by comparing. */
  public static int costOf(
      JoinKeys keys, StagedTuple[] tuples, boolean ofFacts, Environment environment) {
    int depth = Integer.SIZE - Integer.numberOfLeadingZeros(tuples.length);
    KeyValue sample = new KeyValue();
    int cost = 0;
    for (List<Relation> relations :
        tuples.length == 0 ? List.<List<Relation>>of() : keys.alternatives()) {
      Set<Key> seen = new HashSet<>();
      for (Relation relation : relations) {
        Key key = ofFacts ? relation.own() : relation.other();
        if (seen.add(key)) {
          sample.read(key, tuples[0], environment);
          cost +=
              COST_OF_KEY + (relation.operator().isOrder() && sample.object() != null ? depth : 0);
        }
      }
    }
    return cost;
  }

  private boolean isOdd(Key key, Row row) {
    scratch.read(key, row, environment);
    return scratch.object() == KeyValue.ODD;
  }

  /** Tells whether so many tuples are odd that a scan is as good. */
  public boolean isUseless() {
    return 2 * odd.length > tuples.length;
  }

  public int placeOf(StagedTuple tuple) {
    if (placesByTuple == null) {
      placesByTuple = new IdentityHashMap<>(tuples.length);
      for (int place = 0; place < tuples.length; place++) {
        placesByTuple.put(tuples[place], place);
      }
    }
    return requireNonNull(placesByTuple.get(tuple));
  }

  /**
   * Turns to the candidates of a probe.
   *
   * @param firstPlace tuples before this are left out
   * @param wantsOne whether the first that passes will do. Listing many would then be a waste, so
   *     as many tuples as there are candidates are tried first.
   * @return false if a scan is needed, or is as good
   */
  public boolean open(Row probe, int firstPlace, boolean wantsOne) {
    for (Key guard : probeGuards) {
      if (isOdd(guard, probe)) {
        return false;
      }
    }
    long count = odd.length;
    for (KeyTree tree : trees) {
      if (!tree.find(probe, firstPlace)) {
        return false;
      }
      for (int span = 0; span < tree.spanCount(); span++) {
        count += tree.spanEnd(span) - tree.spanStart(span);
      }
    }
    int few = environment.tuning().fewCandidates();
    next = firstPlace;
    scanEnd =
        wantsOne && count > few ? (int) Math.min(tuples.length, firstPlace + count) : firstPlace;
    listedCount = 0;
    isListed = false;
    return few == 0 || 2 * count <= tuples.length;
  }

  /** Makes a tuple a candidate of the present probe, before the first is taken. */
  public void include(StagedTuple tuple) {
    list(placeOf(tuple));
  }

  /** Returns the next candidate, or null. */
  public @Nullable StagedTuple next() {
    if (next < scanEnd) {
      return tuples[next++];
    } else if (!isListed) {
      listAll();
    }
    while (nextListed < listedCount) {
      int place = listed[nextListed++];
      if (place >= next) {
        next = place + 1;
        return tuples[place];
      }
    }
    return null;
  }

  private void listAll() {
    for (int place : odd) {
      list(place);
    }
    for (KeyTree tree : trees) {
      for (int span = 0; span < tree.spanCount(); span++) {
        for (int entry = tree.spanStart(span); entry < tree.spanEnd(span); entry++) {
          list(tree.placeOf(entry));
        }
      }
    }
    if (listedCount > Long.SIZE / 4 && listedCount > tuples.length / Long.SIZE / 4) {
      sortByBits();
    } else if (listedCount > 1) {
      Arrays.sort(listed, 0, listedCount);
    }
    nextListed = 0;
    isListed = true;
  }

  private void sortByBits() {
    long[] words = new long[tuples.length / Long.SIZE + 1];
    for (int i = 0; i < listedCount; i++) {
      words[listed[i] / Long.SIZE] |= 1L << listed[i];
    }
    listedCount = 0;
    for (int i = 0; i < words.length; i++) {
      for (long word = words[i]; word != 0; word &= word - 1) {
        listed[listedCount++] = i * Long.SIZE + Long.numberOfTrailingZeros(word);
      }
    }
  }

  private void list(int place) {
    listed = listedCount < listed.length ? listed : Arrays.copyOf(listed, 2 * listedCount);
    listed[listedCount++] = place;
  }

  /**
   * Tells whether a test rejects every tuple that the present probe prunes.
   *
   * @param test given each of them, which may be in no list any more
   */
  public boolean prunesOnly(Predicate<StagedTuple> test) {
    int firstPlace = next;
    listAll();
    for (int place = firstPlace; place < tuples.length; place++) {
      if (Arrays.binarySearch(listed, 0, listedCount, place) < 0 && test.test(tuples[place])) {
        return false;
      }
    }
    listedCount = 0;
    isListed = false;
    return true;
  }
}
