package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's bit matrix: the answers of the conditions between two variables that no keys stand
 * for. Every pair is asked at one evaluation, so it serves a first batch, whose facts are fixed.
 */
public final class TruthTable {
  private final Variable variable;
  private final Variable earlier;
  private final int[] conditions;
  private final Environment environment;

  /** By the slot of an earlier entry, the slots of its partners. */
  private Answers[] rows = {};

  private long bytes;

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
    this.earlier = earlier;
    this.conditions = conditions;
    this.environment = environment;
  }

  /** Returns the position of the earlier variable. */
  public int position() {
    return earlier.step().position();
  }

  /** Tests every pair whose keys fit. Returns false if one throws, or the budget is used up. */
  boolean fill() {
    List<Term> terms =
        variable.terms().stream().filter(term -> term.position() == position()).toList();
    Scan scan = new Scan(environment, terms);
    Domain all = earlier.table().all();
    rows = new Answers[all.size()];
    List<Partner> partners = List.of();
    for (int index = 0; index < rows.length; index++) {
      Entry entry = all.get(index);
      partners = index > 0 && terms.isEmpty() ? partners : partnersOf(entry, scan);
      try {
        rows[entry.slot] = test(entry, partners);
      } catch (RuntimeException e) {
        List<Partner> same = partners;
        environment.putOff(e, () -> test(entry, same));
        return false;
      }
      bytes += rows[entry.slot].bytes();
      if (!environment.claim(rows[entry.slot].bytes())) {
        return false;
      }
    }
    return true;
  }

  void close() {
    environment.claim(-bytes);
    bytes = 0;
  }

  /** Lists the entries that one must be tested with, in lists as long as a check takes. */
  private List<Partner> partnersOf(Entry entry, Scan scan) {
    scan.aim.at(entry);
    scan.open(variable.table().all(), Table.ADOPTED, Table.ADOPTED, Scan.Order.ANY);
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

  private Answers test(Entry entry, List<Partner> blocks) {
    BitSet ones = new BitSet();
    Row prefix = new Row(entry.fact().parent(), position(), entry.value(), null);
    for (Partner block : blocks) {
      environment.pauseIfAsked();
      long passed = -1;
      for (int i = 0; passed != 0 && i < conditions.length; i++) {
        passed = variable.check(conditions[i]).sift(prefix, false, block, passed);
      }
      for (Partner partner = block; partner != null; partner = partner.next, passed >>>= 1) {
        if ((passed & 1) != 0) {
          ones.set(partner.slot);
        }
      }
    }
    return new Answers(ones);
  }

  /** Returns the answer for two entries whose keys fit. */
  public boolean holds(Entry later, Entry other) {
    return rows[other.slot].has(later.slot);
  }
}
