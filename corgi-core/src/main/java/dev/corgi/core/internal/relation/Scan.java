package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries of a domain whose keys stand in some relations to given keys. It tests them one
 * by one until that has wasted enough to pay for a mapping. Which way it takes never shows.
 */
public final class Scan {
  /** The order in which entries come. */
  public enum Order {
    FORWARD,
    BACKWARD,
    ANY
  }

  /** Sorting an entry takes about as long as this many tests of one. */
  private static final int SORTING_COST = 16;

  private final Environment environment;
  private final Term[] terms;
  private final int[] columns;
  private final Operator[] operators;
  private final int[] equalColumns;
  private final int orderColumn;
  private final long[] bits;
  private final @Nullable Object[] objects;

  private Domain domain = new Domain();
  private long from;
  private long to;
  private boolean backward;
  private boolean unsure;
  private @Nullable HashMapping hashed;
  private @Nullable SortedMapping sorted;

  // The candidates: a chain of the hash mapping, or else a slice of an array and then a range.
  private boolean chained;
  private int link;
  private int[] slice = {};
  private int sliceStart;
  private int sliceEnd;
  private int rangeStart;
  private int rangeEnd;

  // Below an index, only the ones of a truth table's row are candidates.
  private @Nullable Answers answers;
  private int answered;

  public Scan(Environment environment, List<Term> relations) {
    this.environment = environment;
    terms = relations.toArray(new Term[0]);
    bits = new long[terms.length];
    objects = new Object[terms.length];
    int[] equal = new int[terms.length];
    int count = 0;
    int ordered = -1;
    columns = new int[terms.length];
    operators = new Operator[terms.length];
    for (int i = 0; i < terms.length; i++) {
      Term term = terms[i];
      columns[i] = term.own();
      operators[i] = term.operator();
      if (term.operator() == Operator.EQUAL) {
        equal[count++] = term.own();
      } else if (term.operator().isOrder() && ordered < 0) {
        ordered = term.own();
      }
    }
    equalColumns = Arrays.copyOf(equal, count);
    orderColumn = count > 0 ? -1 : ordered;
  }

  public Term[] terms() {
    return terms;
  }

  /** Sets the key that one term compares with. */
  public void aim(int term, long keyBits, @Nullable Object keyObject) {
    bits[term] = keyBits;
    objects[term] = keyObject;
  }

  /** Takes every term's key from one entry. */
  public void aimAt(Entry other) {
    for (int i = 0; i < terms.length; i++) {
      aim(i, other.bits[terms[i].other()], other.object(terms[i].other()));
    }
  }

  /** Takes the key of each term that is not probed from the entry at its position. */
  public void aimAt(Entry[] others) {
    for (int i = 0; i < terms.length; i++) {
      Term term = terms[i];
      if (term.position() != Term.PROBED) {
        Entry other = others[term.position()];
        aim(i, other.bits[term.other()], other.object(term.other()));
      }
    }
  }

  /** Begins to go through the entries that live at any time between two. */
  public void open(Domain entries, long earliest, long latest, Order order) {
    if (entries != domain) {
      domain = entries;
      hashed = null;
      sorted = null;
    }
    from = earliest;
    to = latest;
    backward = order == Order.BACKWARD;
    chained = false;
    answered = 0;
    sliceEnd = sliceStart;
    rangeStart = 0;
    rangeEnd = entries.bornBy(latest);
    environment.spend(1);
    if (rangeEnd > environment.tuning().fewCandidates()
        && (equalColumns.length > 0 || orderColumn >= 0)) {
      long expected = environment.policy().verifies() ? countRest() : 0;
      chooseMapping(order);
      if (environment.policy().verifies() && expected != countRest()) {
        throw new Environment.Disagreement("a relation of keys");
      }
    }
  }

  /** Takes a row that answers for all entries that were born by a time. */
  void follow(Answers row, long time) {
    answers = row;
    answered = environment.tuning().fewCandidates() < domain.aligned ? domain.bornBy(time) : 0;
    answered = Math.min(answered, domain.aligned);
  }

  private void chooseMapping(Order order) {
    long hash = 0;
    for (int i = 0; i < terms.length; i++) {
      if (objects[i] == KeyValue.ODD) {
        return;
      }
      hash = terms[i].operator() == Operator.EQUAL ? HashMapping.mix(hash, bits[i]) : hash;
    }
    long price = (long) environment.tuning().scansPerMapping() * domain.size;
    if (orderColumn < 0) {
      hashed = hashed != null ? hashed : domain.hashedBy(equalColumns);
      chained = hashed.missed >= price && hashed.catchUp();
      link = chained ? hashed.first(hash, backward) : HashMapping.END;
      return;
    }
    sorted = sorted != null ? sorted : domain.sortedBy(orderColumn);
    if (sorted.covered < domain.size && sorted.missed / SORTING_COST >= price) {
      sorted.sort();
    }
    if (sorted.covered > 0) {
      chooseRange(sorted, order);
    }
  }

  private void chooseRange(SortedMapping mapping, Order order) {
    int low = 0;
    int high = mapping.order.length;
    for (int i = 0; i < terms.length; i++) {
      Operator operator = terms[i].operator();
      if (terms[i].own() != orderColumn || !operator.isOrder()) {
        continue;
      }
      if (objects[i] == KeyValue.NULL) {
        high = 0;
      } else if (operator.accepts(1)) {
        low = Math.max(low, mapping.rank(bits[i], objects[i], !operator.accepts(0)));
      } else {
        high = Math.min(high, mapping.rank(bits[i], objects[i], operator.accepts(0)));
      }
    }
    high = Math.max(low, high);
    if (order == Order.ANY) {
      slice = mapping.order;
      sliceStart = low;
      sliceEnd = high;
    } else if (high - low <= mapping.covered / SORTING_COST
        || environment.tuning().scansPerMapping() == 0) {
      slice = Arrays.copyOfRange(mapping.order, low, high);
      Arrays.sort(slice);
      sliceStart = 0;
      sliceEnd = slice.length;
    } else {
      return;
    }
    rangeStart = Math.min(rangeEnd, mapping.covered);
  }

  private long countRest() {
    int[] state = {link, sliceStart, sliceEnd, rangeStart, rangeEnd};
    long count = 0;
    while (next() != null) {
      count++;
    }
    link = state[0];
    sliceStart = state[1];
    sliceEnd = state[2];
    rangeStart = state[3];
    rangeEnd = state[4];
    return count;
  }

  /** Returns the next entry that no key rules out, or null. */
  public @Nullable Entry next() {
    Entry[] entries = domain.entries;
    int rejected = 0;
    Entry found = null;
    for (int index = step(); index >= 0; index = step()) {
      Entry entry = entries[index];
      if (entry.lives(from, to) && admits(entry)) {
        found = entry;
        break;
      }
      rejected++;
    }
    environment.spend(rejected + 1L);
    if (hashed != null) {
      hashed.missed += rejected;
    } else if (sorted != null) {
      sorted.missed += rejected;
    }
    return found;
  }

  private int step() {
    if (chained) {
      int index = link;
      link = index < 0 ? index : requireNonNull(hashed).after(index, backward);
      return index;
    } else if (answered > 0 && rangeStart < rangeEnd) {
      skipDenied(requireNonNull(answers));
    }
    if (backward) {
      return rangeStart < rangeEnd ? --rangeEnd : sliceStart < sliceEnd ? slice[--sliceEnd] : -1;
    }
    return sliceStart < sliceEnd ? slice[sliceStart++] : rangeStart < rangeEnd ? rangeStart++ : -1;
  }

  private void skipDenied(Answers row) {
    if (backward && rangeEnd <= answered) {
      rangeEnd = row.nearest(rangeEnd - 1, true) + 1;
    } else if (!backward && rangeStart < answered) {
      int one = row.nearest(rangeStart, false);
      rangeStart = one < 0 ? answered : Math.min(one, answered);
    }
  }

  /** Tells whether no key rules an entry out. */
  public boolean admits(Entry entry) {
    unsure = false;
    for (int i = 0; i < columns.length; i++) {
      long own = entry.bits[columns[i]];
      // Different hashes tell that two keys differ. That of an odd one is 0.
      boolean plain =
          (own != bits[i] && own != 0 && bits[i] != 0 && !operators[i].isOrder())
              || (objects[i] == null
                  && (entry.objects == null || entry.objects[columns[i]] == null));
      if (plain ? !operators[i].accepts(own, bits[i]) : !admitsObjects(entry, i)) {
        return false;
      }
    }
    return true;
  }

  private boolean admitsObjects(Entry entry, int term) {
    Object own = entry.object(columns[term]);
    if (own == KeyValue.ODD || objects[term] == KeyValue.ODD) {
      unsure = true;
      return true;
    }
    return KeyValue.holds(
            entry.bits[columns[term]], own, operators[term], bits[term], objects[term])
        || (own != null && wasEqual(entry, term));
  }

  /** Of an old key that has changed in place, only the hash is left. */
  private boolean wasEqual(Entry entry, int term) {
    int column = terms[term].own();
    return entry.died != Entry.ALIVE
        && terms[term].operator() == Operator.EQUAL
        && entry.bits[column] == bits[term]
        && !KeyValue.isDecisive(entry.object(column));
  }

  /** Tells whether the last entry passed a term only because a key is odd. */
  public boolean isUnsure() {
    return unsure;
  }
}
