package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answers of the conditions that no keys stand for, between two variables. A pair of entries is
 * tested when the later one is born, so its answer is that of its own time. The answer is kept in
 * that entry's row, at the other's slot.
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
      super(null, entry.fact().position(), entry.value(), null);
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
    List<Partner> partners = List.of();
    long listed = -1;
    for (int index = side.firstUnfilled(); index < all.size(); index++) {
      Entry entry = all.get(index);
      if (listed != entry.born || side.partners.terms().length > 0) {
        partners = partnersOf(entry, side, opposite);
        listed = entry.born;
      }
      Answers answers = test(entry, side == own, partners);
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

  /** Lists the entries that one must be tested with, in lists as long as a check takes. */
  private List<Partner> partnersOf(Entry entry, Side side, Side opposite) {
    Scan scan = side.partners;
    scan.aim.at(entry);
    // Of two entries that are born together, that of the earlier variable has the answer, because a
    // search then reads along one row.
    scan.open(
        opposite.table.all(),
        entry.born,
        side == own ? entry.born - 1 : entry.born,
        Scan.Order.ANY);
    List<Partner> blocks = new ArrayList<>();
    Partner last = null;
    int count = 0;
    for (Entry partner = scan.next(); partner != null; partner = scan.next()) {
      Partner added = new Partner(partner);
      if (count++ % Long.SIZE == 0) {
        blocks.add(added);
      } else {
        requireNonNull(last).next = added;
      }
      last = added;
    }
    return blocks;
  }

  private Answers test(Entry entry, boolean later, List<Partner> blocks) {
    BitSet ones = new BitSet();
    boolean doubtful = false;
    for (Partner block : blocks) {
      environment.pauseIfAsked();
      long passed = -1;
      try {
        for (int i = 0; !doubtful && passed != 0 && i < conditions.length; i++) {
          passed = variable.check(conditions[i]).sift(entry.fact(), later, block, passed);
        }
      } catch (RuntimeException e) {
        // It is an error only if a search comes to that pair.
        doubtful = true;
      }
      for (Partner partner = block; partner != null; partner = partner.next, passed >>>= 1) {
        if ((passed & 1) != 0) {
          ones.set(partner.slot);
        }
      }
    }
    return new Answers(ones, doubtful);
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
    boolean ownRow = later.born > earlier.born;
    Answers answers = requireNonNull(ownRow ? own.rows[later.slot] : other.rows[earlier.slot]);
    return answers.has(ownRow ? earlier.slot : later.slot)
        && (!answers.doubtful || ask(later, earlier));
  }

  /** Lets an open scan of the later variable pass over entries that cannot hold with one. */
  public void guide(Scan scan, Entry earlier) {
    scan.follow(requireNonNull(other.rows[earlier.slot]), earlier.born);
  }
}
