package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import dev.corgi.core.internal.index.RangeTotals;
import dev.corgi.core.internal.index.Totals;
import dev.corgi.core.internal.network.RecordedMembers.Reading;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.ChangeQueue;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Does the work of a {@link PatternAggregateNode} with a total for each prefix, and no row for each
 * member. {@code $a: Order() accumulate(Order(cents > $a.cents); count())} then takes linear space.
 *
 * <p>Each of its phases begins by reading all that Phreak would read in it. If a key is odd, or has
 * changed unannounced, the phase does nothing and returns false. The node then calls {@link
 * #store}, and goes on with rows. Results are published for the same prefixes as on Phreak, in its
 * order.
 */
final class TotalsMode {
  private final PatternAggregateNode node;
  private final AccumulatorStates states;
  private final HashIndex hashes;
  private final Totalling functions;
  private final RecordedMembers recorded;

  /** The prefixes that have lost their least member, and are to be added up again. */
  private final List<BetaTuple> outdated = new ArrayList<>();

  /** What it keeps of a prefix. */
  static final class Tally {
    final Totals totals;
    Reading keys;
    boolean isOutdated;

    Tally(Reading keys, Totalling functions) {
      this.keys = keys;
      totals = new Totals(functions);
    }
  }

  /** A changed tuple as it is now, with the bucket that its key leads to. */
  private record Change(
      StagedTuple tuple, Reading reading, @Nullable Object key, @Nullable Bucket partners) {}

  TotalsMode(
      PatternAggregateNode node,
      AccumulatorStates states,
      Totalling functions,
      List<Relation> relations) {
    this.node = node;
    this.states = states;
    this.functions = functions;
    hashes = node.hashes;
    recorded =
        new RecordedMembers(relations, functions, prefix -> tallyOf(prefix).keys, node.environment);
  }

  private static Tally tallyOf(Row prefix) {
    return requireNonNull(AccumulatorStates.tallyOf((BetaTuple) prefix));
  }

  private @Nullable Bucket partnersOf(StagedTuple filed) {
    return hashes.partners((Bucket) requireNonNull(filed.chain()), null);
  }

  private static @Nullable StagedTuple first(@Nullable Bucket bucket) {
    return bucket == null ? null : bucket.first();
  }

  private @Nullable Reading read(StagedTuple tuple, boolean isFact) {
    return isFact
        ? recorded.readFact(tuple, node.factCount() + node.facts.deletes.size())
        : recorded.readPrefix(tuple);
  }

  /** Takes over the node's rows, or returns false if they are not those that the keys give now. */
  boolean adopt() {
    List<StagedTuple> facts = new ArrayList<>();
    node.forEachFact(facts::add);
    for (StagedTuple fact : facts) {
      fact.setMemo(hasPlainKey(fact) ? read(fact, true) : null);
      if (fact.memo() == null) {
        return false;
      }
    }
    Map<BetaTuple, Tally> tallies = new IdentityHashMap<>();
    List<StagedTuple> prefixes = new ArrayList<>();
    node.forEachHeld(prefixes::add);
    for (StagedTuple prefix : prefixes) {
      Reading keys = hasPlainKey(prefix) ? read(prefix, false) : null;
      Tally tally = keys == null ? null : tallyRows((BetaTuple) prefix, keys);
      if (tally == null) {
        return false;
      }
      tallies.put((BetaTuple) prefix, tally);
    }
    tallies.forEach(
        (prefix, tally) -> {
          states.setTally(prefix, tally, node::storeMembers);
          while (prefix.firstChild() != null) {
            requireNonNull(prefix.firstChild()).detach();
          }
        });
    return true;
  }

  private static boolean hasPlainKey(StagedTuple filed) {
    return isPlain(((Bucket) requireNonNull(filed.chain())).key());
  }

  /** A NaN is filed under a key that its constraint does not accept. */
  private static boolean isPlain(@Nullable Object key) {
    return HashIndex.isFixed(key) && !CompositeKey.hasNaN(key);
  }

  private @Nullable Tally tallyRows(BetaTuple prefix, Reading keys) {
    Tally tally = new Tally(keys, functions);
    BetaTuple row = prefix.firstChild();
    for (StagedTuple fact = first(partnersOf(prefix)); fact != null; fact = fact.next()) {
      if (recorded.holds(keys, RecordedMembers.of(fact))) {
        if (row == null
            || row.fact() != fact
            || !(AccumulatorStates.isStale(prefix) || recorded.hasNumbers(fact, row.memo()))) {
          return null;
        }
        tally.totals.add(1, RecordedMembers.of(fact).numbers());
        row = row.nextOfPrefix();
      }
    }
    return row == null ? tally : null;
  }

  /** Makes the rows that the node would have had. Returns how many. */
  long store() {
    long[] rows = {0};
    node.forEachHeld(
        held -> {
          BetaTuple prefix = (BetaTuple) held;
          Tally tally = tallyOf(prefix);
          states.dropTally(prefix, tally.isOutdated);
          for (StagedTuple fact = first(partnersOf(prefix)); fact != null; fact = fact.next()) {
            Reading reading = RecordedMembers.of(fact);
            if (recorded.holds(tally.keys, reading)) {
              states.restore(BetaTuple.of(prefix, fact, null, null), reading.receipt());
              rows[0]++;
            }
          }
        });
    node.forEachFact(fact -> fact.setMemo(null));
    return rows[0];
  }

  /** Reads the changes that wait in a queue, or returns null if one is odd. */
  private @Nullable List<Change> readAll(ChangeQueue queue, boolean areFacts) {
    List<Change> changes = new ArrayList<>(queue.size());
    for (StagedTuple tuple = queue.first(); tuple != null; tuple = tuple.nextStaged()) {
      Reading reading = read(tuple, areFacts);
      Object key = liveKey(tuple, areFacts);
      if (reading == null
          || key == KeyValue.ODD
          || !isPlain(key)
          || (tuple.awaitsUpdate() && tuple.chain() == null)) {
        return null;
      }
      changes.add(new Change(tuple, reading, key, hashes.first(key, !areFacts)));
    }
    return changes;
  }

  private @Nullable Object liveKey(StagedTuple tuple, boolean isFact) {
    try {
      return keyOf(tuple, isFact);
    } catch (RuntimeException e) {
      node.environment.putOff(e, () -> keyOf(tuple, isFact));
      return KeyValue.ODD;
    }
  }

  private @Nullable Object keyOf(StagedTuple tuple, boolean isFact) {
    return isFact ? node.tests.keyOfFact(tuple) : node.tests.keyOfPrefix(tuple);
  }

  private static Map<Bucket, List<Change>> byPartners(List<Change> changes) {
    Map<Bucket, List<Change>> groups = new IdentityHashMap<>(4);
    for (Change change : changes) {
      if (change.partners != null) {
        groups.computeIfAbsent(change.partners, key -> new ArrayList<>()).add(change);
      }
    }
    return groups;
  }

  private boolean areFew(int count) {
    return count <= node.environment.tuning().scansPerMapping();
  }

  /** Tells whether the readings of the unchanged tuples that some changes meet are still good. */
  private boolean arePartnersCurrent(Map<Bucket, List<Change>> groups, boolean areFacts) {
    if (!node.environment.policy().rereads()) {
      return true;
    }
    for (Map.Entry<Bucket, List<Change>> group : groups.entrySet()) {
      Bucket bucket = group.getKey();
      for (StagedTuple other = bucket.first(); other != null; other = other.next()) {
        if (!other.isStaged()
            && !(areFacts
                ? isPrefixCurrent(other, bucket)
                : isFactCurrent(other, group.getValue()))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isPrefixCurrent(StagedTuple prefix, Bucket bucket) {
    return recorded.hasKeys(prefix, false, tallyOf(prefix).keys)
        && (node.tests.indexed() == 0 || Objects.equals(liveKey(prefix, false), bucket.key()));
  }

  /** Its arguments are dear to read, and matter only if it is a member. */
  private boolean isFactCurrent(StagedTuple fact, List<Change> prefixes) {
    Reading reading = RecordedMembers.of(fact);
    boolean mayBeMember = !areFew(prefixes.size());
    for (int i = 0; !mayBeMember && i < prefixes.size(); i++) {
      mayBeMember = recorded.holds(prefixes.get(i).reading, reading);
    }
    return recorded.hasKeys(fact, true, reading) && (!mayBeMember || recorded.hasNumbers(fact));
  }

  /** Takes the deleted facts, and the updates of both sides. */
  boolean takeDeletesAndUpdates() {
    List<Change> facts = readAll(node.facts.updates, true);
    List<Change> prefixes = readAll(node.prefixes.updates, false);
    if (facts == null
        || prefixes == null
        || !arePartnersCurrent(byPartners(facts), true)
        || !arePartnersCurrent(byPartners(prefixes), false)) {
      return false;
    }
    for (StagedTuple fact = node.facts.deletes.poll();
        fact != null;
        fact = node.facts.deletes.poll()) {
      replace(partnersOf(fact), RecordedMembers.of(fact), null, Map.of());
      hashes.remove(fact);
    }
    Map<StagedTuple, Change> updated = new IdentityHashMap<>(prefixes.size());
    prefixes.forEach(prefix -> updated.put(prefix.tuple, prefix));
    Set<StagedTuple> retested = Collections.newSetFromMap(new IdentityHashMap<>(facts.size()));
    for (Change fact : facts) {
      Bucket before = partnersOf(fact.tuple);
      Reading old = RecordedMembers.of(fact.tuple);
      if (before != fact.partners) {
        replace(before, old, null, updated);
      }
      replace(fact.partners, before == fact.partners ? old : null, fact, updated);
      fact.tuple.setMemo(fact.reading);
      hashes.refile(fact.tuple, fact.key, true);
      retested.add(requireNonNull(node.facts.updates.poll()));
    }
    for (Change prefix : prefixes) {
      node.prefixes.updates.poll();
      update(prefix, retested);
    }
    return true;
  }

  /** Takes a fact's old reading out of the totals of some prefixes, and adds its new one. */
  private void replace(
      @Nullable Bucket prefixes,
      @Nullable Reading old,
      @Nullable Change now,
      Map<StagedTuple, Change> updated) {
    for (StagedTuple held = first(prefixes); held != null; held = held.next()) {
      BetaTuple prefix = (BetaTuple) held;
      if (prefix.isStaged()) {
        // It will be added up again. Phreak tests it meanwhile, which decides its cause.
        Change own = now == null ? null : updated.get(prefix);
        if (own != null
            && now != null
            && recorded.holds(own.reading, now.reading)
            && (!node.pattern().lookup().retests() || Objects.equals(own.key, now.key))) {
          states.setCause(prefix, now.tuple.cause());
        }
        continue;
      }
      Tally tally = tallyOf(prefix);
      if (old != null && recorded.holds(tally.keys, old)) {
        states.touch(prefix);
        if (!tally.totals.remove(old.numbers()) && !tally.isOutdated) {
          tally.isOutdated = true;
          outdated.add(prefix);
        }
      }
      if (now != null && recorded.holds(tally.keys, now.reading)) {
        states.touch(prefix);
        states.setCause(prefix, now.tuple.cause());
        tally.totals.add(1, now.reading.numbers());
      }
    }
  }

  /** Adds an updated prefix up again. Its cause is that of the last fact that is new to it. */
  private void update(Change change, Set<StagedTuple> retested) {
    BetaTuple prefix = (BetaTuple) change.tuple;
    Tally tally = tallyOf(prefix);
    boolean moves = !PatternNode.isFiledUnder(prefix, change.key);
    hashes.refile(prefix, change.key, false);
    states.touch(prefix);
    tally.totals.clear();
    for (StagedTuple fact = first(partnersOf(prefix)); fact != null; fact = fact.next()) {
      Reading reading = RecordedMembers.of(fact);
      if (recorded.holds(change.reading, reading)) {
        tally.totals.add(1, reading.numbers());
        if (moves || !(recorded.holds(tally.keys, reading) || retested.contains(fact))) {
          states.setCause(prefix, fact.cause());
        }
      }
    }
    tally.keys = change.reading;
  }

  /** Takes the new facts. Phreak comes to a prefix with the first of them that is its member. */
  boolean takeNewFacts() {
    List<Change> facts = readAll(node.facts.inserts, true);
    Map<Bucket, List<Change>> groups = facts == null ? Map.of() : byPartners(facts);
    if (facts == null || !arePartnersCurrent(groups, true)) {
      return false;
    }
    boolean few = areFew(facts.size());
    facts.forEach(fact -> fact.tuple.setMemo(fact.reading));
    Map<StagedTuple, List<BetaTuple>> firstMet = few ? Map.of() : addToTotals(groups);
    for (Change fact : facts) {
      node.facts.inserts.poll();
      hashes.add(fact.tuple, fact.key, true);
      if (few) {
        replace(fact.partners, null, fact, Map.of());
      } else {
        firstMet.getOrDefault(fact.tuple, List.of()).forEach(states::touch);
      }
    }
    return true;
  }

  /** Adds many new facts, and returns the prefixes whose first new member each is. */
  private Map<StagedTuple, List<BetaTuple>> addToTotals(Map<Bucket, List<Change>> groups) {
    Map<StagedTuple, List<BetaTuple>> firstMet = new IdentityHashMap<>();
    Totals more = new Totals(functions);
    groups.forEach(
        (bucket, group) -> {
          Adder adder =
              new Adder(
                  group.stream().map(Change::tuple).toArray(StagedTuple[]::new), bucket.size());
          for (StagedTuple prefix = bucket.first(); prefix != null; prefix = prefix.next()) {
            if (adder.addUp((BetaTuple) prefix, more)) {
              tallyOf(prefix).totals.add(more.members(), more.values());
              states.setCause((BetaTuple) prefix, adder.facts[more.last()].cause());
              firstMet
                  .computeIfAbsent(adder.facts[more.first()], key -> new ArrayList<>())
                  .add((BetaTuple) prefix);
            }
          }
        });
    return firstMet;
  }

  /** Takes the new prefixes, and adds up again those that have lost their least member. */
  boolean takeNewPrefixes() {
    List<Change> prefixes = readAll(node.prefixes.inserts, false);
    if (prefixes == null) {
      return false;
    }
    List<Change> due = new ArrayList<>(prefixes);
    for (BetaTuple prefix : outdated) {
      due.add(new Change(prefix, tallyOf(prefix).keys, null, partnersOf(prefix)));
    }
    Map<Bucket, List<Change>> groups = byPartners(due);
    if (!arePartnersCurrent(groups, false)) {
      return false;
    }
    for (Change prefix : prefixes) {
      node.prefixes.inserts.poll();
      hashes.add(prefix.tuple, prefix.key, false);
      states.open((BetaTuple) prefix.tuple);
      states.setTally(
          (BetaTuple) prefix.tuple, new Tally(prefix.reading, functions), node::storeMembers);
    }
    outdated.forEach(prefix -> tallyOf(prefix).totals.clear());
    groups.forEach(
        (bucket, group) -> {
          Adder adder = new Adder(bucket.toArray(), group.size());
          for (Change change : group) {
            Tally tally = tallyOf(change.tuple);
            if (adder.addUp((BetaTuple) change.tuple, tally.totals) && !tally.isOutdated) {
              states.setCause((BetaTuple) change.tuple, adder.facts[tally.totals.last()].cause());
            }
          }
        });
    outdated.forEach(prefix -> tallyOf(prefix).isOutdated = false);
    outdated.clear();
    return true;
  }

  /** Adds up some facts for one prefix after another, through an index if both are many. */
  private final class Adder {
    final StagedTuple[] facts;
    private final @Nullable RangeTotals index;

    Adder(StagedTuple[] facts, int prefixes) {
      this.facts = facts;
      index =
          Math.min(facts.length, prefixes) <= node.environment.tuning().fewCandidates()
              ? null
              : recorded.index(facts);
    }

    /** Tells whether any is a member. */
    boolean addUp(BetaTuple prefix, Totals totals) {
      totals.clear();
      if (index != null) {
        index.addTo(totals, prefix);
      }
      for (int place = 0; index == null && place < facts.length; place++) {
        Reading fact = RecordedMembers.of(facts[place]);
        if (recorded.holds(tallyOf(prefix).keys, fact)) {
          totals.add(1, fact.numbers());
          totals.reach(place);
        }
      }
      return totals.members() > 0;
    }
  }
}
