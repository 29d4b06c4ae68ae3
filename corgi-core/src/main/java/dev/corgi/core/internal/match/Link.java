package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.HashMapping;
import dev.corgi.core.internal.store.KeyValue;
import dev.corgi.core.internal.store.Range;
import dev.corgi.core.internal.store.Slice;
import dev.corgi.core.internal.store.SortedMapping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keyed relations seen from one side: given the bound facts, which entries of a collection relate
 * to them? Equalities share one hash mapping, and the bounds on one key form one range.
 */
final class Link {
  static final Link[] NONE = {};

  static final int NO = 0;
  static final int YES = 1;
  static final int UNSURE = 2;

  /** Up to this many candidates, comparing keys beats any lookup. */
  static final int SCAN = 8;

  /** A sorted mapping is built when scans have passed over the collection this many times. */
  private static final int SCANS_BEFORE_SORTING = 4;

  /** A range is sorted back into arrival order only if it is this much smaller than a scan. */
  static final int RANGE_ADVANTAGE = 4;

  /**
   * One relation: {@code target operator key}.
   *
   * @param source the column of the key, or null if it is read from the row at each use
   * @param position where the key's fact is in the row, or -1 if the key reads the whole row
   */
  record Term(
      Column target, Operator operator, @Nullable Column source, int position, Relation relation) {}

  final FactCollection collection;
  final Term[] terms;
  private int equalities;
  private @Nullable Column ranged;
  private @Nullable HashMapping hashed;
  private @Nullable SortedMapping sorted;
  private long scanned;

  Link(FactCollection collection, Term[] terms) {
    this.collection = collection;
    this.terms = terms;
    for (Term term : terms) {
      if (term.operator == Operator.EQUAL) {
        equalities++;
      } else if (ranged == null && term.operator.isOrder()) {
        ranged = term.target;
      }
    }
  }

  /** Returns the relations with one position, or null if there are none. */
  @Nullable Link from(int position) {
    Term[] some =
        Arrays.stream(terms)
            .filter(t -> t.source != null && t.position == position)
            .toArray(Term[]::new);
    return some.length == 0 ? null : new Link(collection, some);
  }

  /** Returns the same relations seen from their one other position. */
  Link reversed(int ownPosition) {
    Term[] mirrored = new Term[terms.length];
    for (int i = 0; i < terms.length; i++) {
      Term t = terms[i];
      mirrored[i] =
          new Term(
              requireNonNull(t.source), t.operator.mirrored(), t.target, ownPosition, t.relation);
    }
    return new Link(mirrored[0].target.collection(), mirrored);
  }

  /** Returns a link whose mappings hold only some entries, which must not change meanwhile. */
  Link restrictedTo(Slice entries, boolean mapped) {
    Link link = new Link(collection, terms);
    if (mapped && equalities > 0) {
      link.hashed = new HashMapping(equalityColumns());
      link.hashed.addAll(entries);
    } else if (mapped && ranged != null) {
      link.sorted = new SortedMapping(ranged);
      link.sorted.addAll(entries);
    }
    return link;
  }

  /**
   * Returns the hash of a probe's equality keys or, if there are none, the bits of its first bound.
   */
  long key(Probe probe) {
    return equalities > 0 ? hash(probe) : probe.bits[firstBound()];
  }

  /** Returns how a related entry's {@link #key} compares with the probe's. */
  Operator keyOperator() {
    return equalities > 0 ? Operator.EQUAL : terms[firstBound()].operator;
  }

  private int firstBound() {
    int index = 0;
    while (!terms[index].operator.isOrder()) {
      index++;
    }
    return index;
  }

  boolean hasEquality() {
    return equalities > 0;
  }

  boolean hasRange() {
    return ranged != null;
  }

  void load(Entry[] row, Probe probe, KeyValue scratch) {
    probe.reset(terms.length);
    for (int i = 0; i < terms.length; i++) {
      Term term = terms[i];
      if (term.source != null) {
        int slot = row[term.position].slot();
        probe.set(i, term.source.bits(slot), term.source.object(slot));
      } else {
        scratch.read(term.relation.other(), term.position < 0 ? row : row[term.position].value());
        probe.set(i, scratch.bits, scratch.object);
      }
    }
  }

  /** Loads the keys of one of the collection's own entries, to find those with equal keys. */
  void loadOwn(Entry entry, Probe probe) {
    probe.reset(terms.length);
    for (int i = 0; i < terms.length; i++) {
      probe.set(i, terms[i].target.bits(entry.slot()), terms[i].target.object(entry.slot()));
    }
  }

  int test(Probe probe, int slot) {
    int verdict = YES;
    for (int i = 0; i < terms.length; i++) {
      Term term = terms[i];
      long bits = term.target.bits(slot);
      Object object = term.target.object(slot);
      Object other = probe.objects[i];
      if (object == null && other == null) {
        if (!term.operator.accepts(bits, probe.bits[i])) {
          return NO;
        }
      } else if (object == KeyValue.ODD || other == KeyValue.ODD) {
        verdict = UNSURE;
      } else if (!holds(term.operator, bits, object, probe.bits[i], other)) {
        return NO;
      }
    }
    return verdict;
  }

  boolean isOdd(int term, Probe probe, int slot) {
    return probe.objects[term] == KeyValue.ODD || terms[term].target.object(slot) == KeyValue.ODD;
  }

  private static boolean holds(
      Operator operator,
      long bits,
      @Nullable Object object,
      long otherBits,
      @Nullable Object other) {
    if (operator == Operator.EQUAL) {
      return bits == otherBits && Objects.equals(object, other);
    }
    if (operator == Operator.NOT_EQUAL) {
      return object != other && (bits != otherBits || !Objects.equals(object, other));
    }
    if (object == KeyValue.NULL || other == KeyValue.NULL) {
      return false;
    }
    return operator.accepts(KeyValue.compare(bits, object, otherBits, other));
  }

  /** Returns the hash of the probe's equality keys. */
  int hash(Probe probe) {
    int hash = 0;
    for (int i = 0; i < terms.length; i++) {
      if (terms[i].operator == Operator.EQUAL) {
        hash = HashMapping.combine(hash, probe.bits[i]);
      }
    }
    return hash;
  }

  /** Loads a frame with the keys of a row, and with the entries born in a span that may relate. */
  void candidates(Entry[] row, Frame out, Memory memory, long after, long upTo) {
    load(row, out.own, memory.scratchKey);
    collection.view(out);
    out.keepBornIn(after, upTo);
    narrowByHash(out.own, out, memory.scratch, after, upTo);
    narrowByRange(out.own, out, after, upTo);
  }

  /** Adds those of a frame's candidates that are visible at a time and may relate. */
  void collect(Frame candidates, long time, List<Entry> out) {
    for (int i = candidates.from; i < candidates.to; i++) {
      Entry entry = candidates.items[i];
      if (entry.isVisibleAt(time) && test(candidates.own, entry.slot()) != NO) {
        out.add(entry);
      }
    }
  }

  /**
   * Returns the current entries that may relate to one entry, which is all that this link reads.
   */
  List<Entry> partners(Entry entry, int position, Memory memory) {
    Entry[] row = new Entry[position + 1];
    row[position] = entry;
    Frame found = new Frame();
    candidates(row, found, memory, -1, Entry.NEVER);
    List<Entry> partners = new ArrayList<>();
    collect(found, memory.clock.now(), partners);
    return partners;
  }

  /** Replaces candidates by a bucket of the hash mapping, if that is smaller. */
  void narrowByHash(Probe probe, Slice candidates, Slice scratch, long after, long upTo) {
    if (candidates.size() > SCAN && findByHash(probe, scratch)) {
      scratch.keepBornIn(after, upTo);
      if (scratch.size() < candidates.size()) {
        candidates.copy(scratch);
      }
    }
  }

  /** Shows the probe's bucket of the hash mapping, unless there is none or a scan is as good. */
  boolean findByHash(Probe probe, Slice out) {
    if (equalities == 0 || (hashed == null && collection.slots() <= SCAN) || !isComplete(probe)) {
      return false;
    }
    if (hashed == null) {
      hashed = collection.hashMapping(equalityColumns());
    }
    hashed.sync();
    hashed.find(hash(probe), out);
    return true;
  }

  /** Returns the one position from whose columns a hash mapping is probed, or else -1. */
  int keyedBy() {
    int position = -1;
    for (Term term : terms) {
      if (term.operator == Operator.EQUAL) {
        if (hashed == null || term.source == null || (position >= 0 && position != term.position)) {
          return -1;
        }
        position = term.position;
      }
    }
    return position;
  }

  /** Collects a likely partner for each of some entries at that position, and counts them. */
  int partnersAhead(Entry[] entries, int count, int[] hashes, Entry[] out) {
    Arrays.fill(hashes, 0);
    for (Term term : terms) {
      for (int i = 0; term.operator == Operator.EQUAL && i < count; i++) {
        long bits = requireNonNull(term.source).peek(entries[i].slot());
        hashes[i] = HashMapping.combine(hashes[i], bits);
      }
    }
    return requireNonNull(hashed).findFirsts(hashes, count, out);
  }

  /** Replaces candidates by a range of the sorted mapping, if that is much smaller. */
  void narrowByRange(Probe probe, Slice candidates, long after, long upTo) {
    SortedMapping mapping = sortedFor(probe, candidates.size());
    if (mapping == null) {
      return;
    }
    Range range = rangeOf(probe);
    int limit = candidates.size() / RANGE_ADVANTAGE;
    int count = mapping.count(range, limit);
    if (count == 0) {
      candidates.clear();
    } else if (count <= limit) {
      List<Entry> found = new ArrayList<>(count);
      mapping.anyIn(range, false, entry -> !found.add(entry));
      found.sort(Entry.ARRIVAL);
      candidates.set(found);
      candidates.keepBornIn(after, upTo);
    }
  }

  /**
   * Replaces candidates by the few whose keys are nearest to the probe. Near witnesses make chains,
   * so that deleting an extreme fact disturbs one neighbour and not everybody.
   */
  boolean sampleRange(Probe probe, Slice candidates) {
    SortedMapping mapping = sortedFor(probe, candidates.size());
    if (mapping == null) {
      return false;
    }
    List<Entry> found = new ArrayList<>(SCAN);
    Range range = rangeOf(probe);
    boolean more =
        mapping.anyIn(range, !range.hasLowEnd(), e -> found.add(e) && found.size() == SCAN / 2);
    if (more) {
      candidates.set(found);
    }
    return more;
  }

  /** Tells whether any of the entries, to which this link is restricted, may relate. */
  boolean anyOf(Slice entries, Probe probe, Slice scratch) {
    Slice candidates = entries;
    if (isComplete(probe)) {
      if (hashed != null) {
        hashed.find(hash(probe), scratch);
        candidates = scratch;
      } else if (sorted != null) {
        return sorted.anyIn(rangeOf(probe), false, e -> test(probe, e.slot()) != NO);
      }
    }
    for (int i = candidates.from; i < candidates.to; i++) {
      if (test(probe, candidates.items[i].slot()) != NO) {
        return true;
      }
    }
    return false;
  }

  private @Nullable SortedMapping sortedFor(Probe probe, int candidates) {
    if (ranged == null || candidates <= 2 * SCAN || !isComplete(probe)) {
      return null;
    }
    if (sorted == null) {
      scanned += candidates;
      if (scanned <= (long) SCANS_BEFORE_SORTING * collection.size()) {
        return null;
      }
      sorted = collection.sortedMapping(ranged);
    }
    sorted.sync();
    return sorted;
  }

  private Range rangeOf(Probe probe) {
    Range range = new Range();
    for (int i = 0; i < terms.length; i++) {
      Operator operator = terms[i].operator;
      if (terms[i].target == ranged && operator.isOrder()) {
        range.narrow(operator.accepts(1), !operator.accepts(0), probe.bits[i], probe.objects[i]);
      }
    }
    return range;
  }

  /** Tells whether no odd key is involved, so that a mapping finds every related entry. */
  boolean isComplete(Probe probe) {
    for (Term term : terms) {
      if (term.target.hasOddValues()) {
        return false;
      }
    }
    return !probe.odd;
  }

  private Column[] equalityColumns() {
    Column[] columns = new Column[equalities];
    int count = 0;
    for (Term term : terms) {
      if (term.operator == Operator.EQUAL) {
        columns[count++] = term.target;
      }
    }
    return columns;
  }
}
