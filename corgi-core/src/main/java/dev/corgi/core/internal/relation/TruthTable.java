package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answers of the conditions that no keys stand for, between two variables. A pair of entries is
 * tested when the later one is born, so its answer is that of its own time. The answer is kept in
 * that entry's row, at the other's slot, as a bit or, where few are true, in a list.
 */
public final class TruthTable {
  /** Past this many pairs at once, asking each when a search comes to it is the lesser evil. */
  private static final long MOST_PAIRS = 1L << 28;

  private final Variable variable;
  private final int position;
  private final int[] conditions;
  private final Environment environment;
  private final Side own;
  private final Side other;
  private long bytes;

  /** Either the bits or the slots are null. A doubtful row has ones from a pair that threw on. */
  private record Answers(long @Nullable [] bits, int @Nullable [] slots, boolean doubtful) {
    static Answers of(BitSet ones, boolean doubtful) {
      return ones.cardinality() < ones.length() / Integer.SIZE
          ? new Answers(null, ones.stream().toArray(), doubtful)
          : new Answers(ones.toLongArray(), null, doubtful);
    }

    boolean has(int slot) {
      return bits != null
          ? slot >> 6 < bits.length && (bits[slot >> 6] >>> slot & 1) != 0
          : Arrays.binarySearch(requireNonNull(slots), slot) >= 0;
    }

    long bytes() {
      return bits != null
          ? (long) Long.BYTES * bits.length
          : (long) Integer.BYTES * requireNonNull(slots).length;
    }
  }

  /** The rows of one table's entries, by slot, and the scan that finds their partners. */
  private static final class Side {
    final Table table;
    final Scan partners;
    @Nullable Answers[] rows = {};
    long filled;

    Side(Table table, Scan partners) {
      this.table = table;
      this.partners = partners;
    }

    /** Returns the index of the first entry that has no row. */
    int firstUnfilled() {
      return table.all().numberedBelow(filled);
    }
  }

  /** The fact of an entry, in a list of those that are tested together. */
  private static final class Partner extends Row {
    final int slot;
    @Nullable Partner next;

    Partner(Entry entry) {
      super(null, entry.fact().position(), entry.fact().value(), null);
      slot = entry.slot;
    }

    @Override
    public @Nullable Row next() {
      return next;
    }
  }

  TruthTable(Variable variable, Variable earlier, int[] conditions, Environment environment) {
    this.variable = variable;
    this.conditions = conditions;
    this.environment = environment;
    position = earlier.step().position();
    List<Term> terms =
        variable.terms().stream().filter(term -> term.position() == position).toList();
    int ownPosition = variable.step().position();
    own =
        new Side(
            variable.table(),
            new Scan(environment, terms.stream().map(term -> term.mirrored(ownPosition)).toList()));
    other = new Side(earlier.table(), new Scan(environment, terms));
  }

  /** Returns the position of the earlier variable. */
  public int position() {
    return position;
  }

  int[] conditions() {
    return conditions;
  }

  /** Tests the new entries, or gives up and returns false if that takes too much. */
  boolean fill() {
    boolean keyed =
        Arrays.stream(own.partners.terms()).anyMatch(term -> term.operator() == Operator.EQUAL);
    long pairs =
        (long) (own.table.all().size() - own.firstUnfilled()) * other.table.size()
            + (long) (other.table.all().size() - other.firstUnfilled()) * own.table.size();
    if ((keyed || pairs / 2 <= MOST_PAIRS) && fill(own, other) && fill(other, own)) {
      return true;
    }
    close();
    return false;
  }

  void close() {
    environment.claim(-bytes);
    bytes = 0;
  }

  private boolean fill(Side side, Side opposite) {
    Domain all = side.table.all();
    for (int index = side.firstUnfilled(); index < all.size(); index++) {
      Entry entry = all.get(index);
      Answers answers = test(entry, side, opposite);
      if (side.rows.length <= entry.slot) {
        side.rows = Arrays.copyOf(side.rows, 2 * entry.slot + 2);
      }
      Answers old = side.rows[entry.slot];
      long more = answers.bytes() - (old == null ? 0 : old.bytes());
      side.rows[entry.slot] = answers;
      side.filled = entry.number + 1;
      bytes += more;
      if (!environment.claim(more)) {
        return false;
      }
    }
    return true;
  }

  private Answers test(Entry entry, Side side, Side opposite) {
    BitSet ones = new BitSet();
    boolean doubtful = false;
    side.partners.aimAt(entry);
    // Of two entries that are born together, that of the earlier variable has the answer, because a
    // search then reads along one row.
    side.partners.open(
        opposite.table.all(),
        entry.born,
        side == own ? entry.born - 1 : entry.born,
        Scan.Order.ANY);
    for (Partner first = take(side.partners); first != null; first = take(side.partners)) {
      environment.pauseIfAsked();
      long passed = -1;
      try {
        for (int i = 0; !doubtful && passed != 0 && i < conditions.length; i++) {
          passed = variable.check(conditions[i]).sift(entry.fact(), side == own, first, passed);
        }
      } catch (RuntimeException e) {
        // It is an error only if a search comes to that pair.
        doubtful = true;
      }
      for (Partner each = first; each != null && passed != 0; each = each.next, passed >>>= 1) {
        if ((passed & 1) != 0) {
          ones.set(each.slot);
        }
      }
    }
    return Answers.of(ones, doubtful);
  }

  /** Lists as many of the next entries as a check tests at once. */
  private static @Nullable Partner take(Scan scan) {
    Entry entry = scan.next();
    if (entry == null) {
      return null;
    }
    Partner first = new Partner(entry);
    Partner last = first;
    for (int count = 1; count < Long.SIZE && (entry = scan.next()) != null; count++) {
      Partner more = new Partner(entry);
      last.next = more;
      last = more;
    }
    return first;
  }

  private boolean ask(Entry later, Entry earlier) {
    for (int condition : conditions) {
      if (!variable.ask(condition, earlier.fact(), later)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the answer for two entries that have lived at one time, and whose keys fit. */
  public boolean holds(Entry later, Entry earlier) {
    return !denies(later, earlier) && (!rowOf(later, earlier).doubtful || ask(later, earlier));
  }

  /** Tells whether the answer for two such entries is known to be no. */
  public boolean denies(Entry later, Entry earlier) {
    return !rowOf(later, earlier).has(later.born > earlier.born ? earlier.slot : later.slot);
  }

  private Answers rowOf(Entry later, Entry earlier) {
    return requireNonNull(
        later.born > earlier.born ? own.rows[later.slot] : other.rows[earlier.slot]);
  }
}
