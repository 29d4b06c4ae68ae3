package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries of a domain whose keys stand in some relations to given keys. It tests them
 * all, many in blocks, until that has wasted enough to pay for a mapping. Which way it takes never
 * shows.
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

  public final Aim aim;
  private final Environment environment;
  private final int few;
  private final int[] equalColumns;
  private final int orderColumn;

  private Domain domain = new Domain();
  private long from;
  private long to;
  private boolean backward;

  private @Nullable HashMapping hashed;
  private @Nullable SortedMapping sorted;
  private Sifter @Nullable [] sifters;

  /** How many candidates it has met since it was opened, and before that in the same domain. */
  private int met;

  private int metBefore;

  // The candidates: a chain of a hash mapping, or else a slice of an array and then a range.
  private @Nullable HashMapping chain;
  private int tuple;
  private int[] slice = {};
  private int sliceStart;
  private int sliceEnd;
  private int rangeStart;
  private int rangeEnd;

  // The candidates of a block that has been taken from the range, and those that must be asked.
  private int blockStart;
  private long sifted;
  private long doubtful;

  public Scan(Environment environment, List<Term> relations) {
    this.environment = environment;
    few = environment.tuning().fewCandidates();
    aim = new Aim(relations);
    int[] equal = new int[aim.terms.length];
    int count = 0;
    int ordered = -1;
    for (Term term : aim.terms) {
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
    return aim.terms;
  }

  /** Begins to go through the entries that live at any time between two. */
  public void open(Domain entries, long earliest, long latest, Order order) {
    if (entries != domain) {
      domain = entries;
      hashed = null;
      sorted = null;
      sifters = null;
      met = 0;
    }
    metBefore = met;
    met = 0;
    sifted = 0;
    from = earliest;
    to = latest;
    backward = order == Order.BACKWARD;
    chain = null;
    sliceEnd = sliceStart;
    rangeStart = 0;
    rangeEnd = entries.size;
    environment.spend(1);
    if (entries.size <= few) {
      return;
    }
    if (equalColumns.length > 0 && !aim.isOdd()) {
      chooseChain();
    }
    if (chain == null) {
      rangeEnd = entries.bornBy(latest);
      chooseRange(order);
    }
    if (environment.policy().verifies() && countAdmitted() != countRest()) {
      throw new Environment.Disagreement("a relation of keys");
    }
  }

  private void chooseChain() {
    long hash = 0;
    for (int i = 0; i < aim.terms.length; i++) {
      hash = aim.terms[i].operator() == Operator.EQUAL ? HashMapping.mix(hash, aim.bits[i]) : hash;
    }
    hashed = hashed != null ? hashed : domain.hashedBy(equalColumns);
    chain = hashed.missed >= priceOfMapping() && hashed.catchUp() ? hashed : null;
    if (chain != null) {
      tuple = chain.first(hash, backward);
    }
  }

  private long priceOfMapping() {
    return (long) environment.tuning().scansPerMapping() * domain.size;
  }

  private void chooseRange(Order order) {
    if (orderColumn < 0 || aim.isOdd()) {
      return;
    }
    sorted = sorted != null ? sorted : domain.sortedBy(orderColumn);
    if (sorted.covered < domain.size && sorted.missed / SORTING_COST >= priceOfMapping()) {
      sorted.sort();
    }
    if (sorted.covered > 0) {
      chooseRange(sorted, order);
    }
  }

  private void chooseRange(SortedMapping mapping, Order order) {
    Term[] terms = aim.terms;
    int low = 0;
    int high = mapping.order.length;
    for (int i = 0; i < terms.length; i++) {
      Operator operator = terms[i].operator();
      if (terms[i].own() != orderColumn || !operator.isOrder()) {
        continue;
      }
      if (aim.objects[i] == KeyValue.NULL) {
        high = 0;
      } else if (operator.accepts(1)) {
        low = Math.max(low, mapping.rank(aim.bits[i], aim.objects[i], !operator.accepts(0)));
      } else {
        high = Math.min(high, mapping.rank(aim.bits[i], aim.objects[i], operator.accepts(0)));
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

  private long countAdmitted() {
    return IntStream.range(0, domain.size)
        .mapToObj(domain::get)
        .filter(entry -> entry.lives(from, to) && aim.admits(entry))
        .count();
  }

  private long countRest() {
    int[] state = {tuple, sliceStart, sliceEnd, rangeStart, rangeEnd, met};
    long count = 0;
    while (next() != null) {
      count++;
    }
    tuple = state[0];
    sliceStart = state[1];
    sliceEnd = state[2];
    rangeStart = state[3];
    rangeEnd = state[4];
    met = state[5];
    return count;
  }

  /** Returns the next entry that no key rules out, or null. */
  public @Nullable Entry next() {
    int before = met;
    Entry found = null;
    while (found == null) {
      boolean sure = false;
      int index;
      if (sifted != 0) {
        int place = nextPlace();
        sifted ^= 1L << place;
        sure = (doubtful >>> place & 1) == 0;
        index = blockStart + place;
      } else if (sifts()) {
        sift();
        continue;
      } else {
        index = step();
        if (index < 0) {
          break;
        }
      }
      met++;
      Entry entry = domain.get(index);
      aim.unsure = false;
      found = entry.lives(from, to) && (sure || aim.admits(entry)) ? entry : null;
    }
    reject(met - before - (found == null ? 0 : 1));
    return found;
  }

  private int nextPlace() {
    return backward ? 63 - Long.numberOfLeadingZeros(sifted) : Long.numberOfTrailingZeros(sifted);
  }

  private void reject(int rejected) {
    environment.spend(rejected + 1L);
    if (hashed != null) {
      hashed.missed += rejected;
    } else if (sorted != null) {
      sorted.missed += rejected;
    }
  }

  /** A block is wasted on a scan that is left early, and a column on a domain that is seen once. */
  private boolean sifts() {
    return metBefore >= few
        && domain.size > few
        && rangeStart < rangeEnd
        && chain == null
        && (backward || sliceStart == sliceEnd);
  }

  /** Takes the next block from the range. */
  private void sift() {
    if (sifters == null) {
      sifters = new Sifter[aim.terms.length];
      for (int i = 0; i < sifters.length; i++) {
        sifters[i] = new Sifter(domain.column(aim.terms[i].own()), aim.terms[i].operator());
      }
    }
    blockStart = (backward ? rangeEnd - 1 : rangeStart) & -Long.SIZE;
    int start = Math.max(rangeStart, blockStart);
    int end = Math.min(rangeEnd, blockStart + Long.SIZE);
    sifted = -1L << start & -1L >>> -end;
    doubtful = 0;
    for (int i = 0; i < sifters.length && sifted != 0; i++) {
      sifters[i].sift(start, end, aim.bits[i], aim.objects[i]);
      sifted &= sifters[i].passed;
      doubtful |= sifters[i].doubtful;
    }
    met += end - start - Long.bitCount(sifted);
    if (backward) {
      rangeEnd = start;
    } else {
      rangeStart = end;
    }
  }

  private int step() {
    if (chain != null) {
      int index = tuple;
      tuple = index < 0 ? index : chain.after(index, backward);
      return index;
    }
    if (backward) {
      return rangeStart < rangeEnd ? --rangeEnd : sliceStart < sliceEnd ? slice[--sliceEnd] : -1;
    }
    return sliceStart < sliceEnd ? slice[sliceStart++] : rangeStart < rangeEnd ? rangeStart++ : -1;
  }
}
