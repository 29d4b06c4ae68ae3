package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.store.BitMatrix;
import dev.corgi.core.internal.store.BitRow;
import dev.corgi.core.internal.store.Budget;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Slice;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The remembered outcomes of one predicate over one or two variables. */
final class TruthTable {
  /** After this share of the budget, a table's final size is projected from its rows so far. */
  private static final int SAMPLE_SHARE = 64;

  private static final Object[] NO_OPERANDS = {};

  final String text;
  final int leftPosition;
  final int rightPosition;
  private final Stage stage;
  private final Condition.Check check;
  private final BitMatrix matrix;
  private final Entry[] pair;
  private final Frame partners = new Frame();

  /** Pairs whose test threw. They count as related until an iterator comes to ask for real. */
  private final Set<List<Entry>> failed = new HashSet<>();

  private @Nullable Object[] operands = NO_OPERANDS;
  private long fillTime;
  private long usedBeforeFill;
  private int rowsFilled;

  TruthTable(Stage stage, String text, Condition.Check check, int[] positions) {
    this.stage = stage;
    this.text = text;
    this.check = check;
    leftPosition = positions[0];
    rightPosition = positions[1];
    FactCollection left = leftPosition < 0 ? null : stage.membersAt(leftPosition);
    matrix = new BitMatrix(left, stage.membersAt(rightPosition), stage.memory.budget);
    pair = new Entry[stage.position + 1];
  }

  Entry left(Entry[] row) {
    return leftPosition < 0 ? Entry.UNIT : row[leftPosition];
  }

  int leftSize() {
    return leftPosition < 0 ? 1 : stage.membersAt(leftPosition).size();
  }

  List<Entry> lefts() {
    return leftPosition < 0 ? List.of(Entry.UNIT) : stage.membersAt(leftPosition).visibleAt(now());
  }

  Slice rights(long bornAfter) {
    stage.membersAt(rightPosition).view(partners);
    partners.keepBornIn(bornAfter, Entry.NEVER);
    return partners;
  }

  BitRow row(Entry[] row, long time) {
    return matrix.row(left(row), time);
  }

  BitRow row(Entry left, long time) {
    return matrix.row(left, time);
  }

  boolean hasFailures() {
    return !failed.isEmpty();
  }

  boolean holds(Entry[] row, long time) {
    Entry right = row[rightPosition];
    return row(row, time).contains(right)
        && (failed.isEmpty()
            || !failed.contains(List.of(left(row), right))
            || check.focusAndTest(row));
  }

  /** Tests a row on which the check is focused, and remembers the outcome. */
  boolean record(Entry[] row) {
    boolean related = test(row, row[rightPosition], check.operand(row[rightPosition]));
    matrix.set(left(row), row[rightPosition], related, now());
    if (related) {
      checkBudget(stage.memory.budget.used());
    }
    return related;
  }

  /** Tests every left entry against the right entries born after a time. */
  void fill(long rightsAfter) {
    lefts().forEach(left -> fillRow(left, rightsAfter));
  }

  /** Tests a left entry against the right entries that the keyed relations between them allow. */
  void fillRow(Entry left, long rightsAfter) {
    stage.memory.checkInterrupt();
    if (leftPosition >= 0) {
      pair[leftPosition] = left;
    }
    Stage right = rightPosition == stage.position ? stage : stage.path[rightPosition];
    Link link = leftPosition < 0 ? null : right.linkFrom(leftPosition);
    if (link == null) {
      rights(rightsAfter);
    } else {
      link.candidates(pair, partners, stage.memory, rightsAfter, Entry.NEVER);
    }
    long now = now();
    Budget budget = stage.memory.budget;
    if (fillTime != now) {
      fillTime = now;
      operands = NO_OPERANDS;
      usedBeforeFill = budget.used();
      rowsFilled = 0;
    }
    boolean wasEmpty = matrix.isEmpty(left);
    boolean refocus = right != stage;
    if (!refocus) {
      check.focus(pair);
    }
    if (link == null && !refocus && wasEmpty) {
      fillEmptyRow(left, now);
    } else {
      for (int i = partners.from; i < partners.to; i++) {
        Entry partner = partners.items[i];
        if (partner.died() == Entry.NEVER
            && (link == null || link.test(partners.own, partner.slot()) != Link.NO)) {
          if (refocus) {
            pair[rightPosition] = partner;
            check.focus(pair);
          }
          matrix.set(left, partner, test(pair, partner, check.operand(partner)), now);
        }
      }
    }
    checkBudget(budget.used());
    projectBudget(budget.used() - usedBeforeFill, ++rowsFilled);
  }

  /** Tests all partners in the tightest loop, with operands that are read once per fill. */
  private void fillEmptyRow(Entry left, long now) {
    Entry[] items = partners.items;
    int from = partners.from;
    if (operands.length != partners.size()) {
      operands = new Object[partners.size()];
      for (int i = 0; i < operands.length; i++) {
        operands[i] = items[from + i].died() == Entry.NEVER ? check.operand(items[from + i]) : null;
      }
    }
    @Nullable Object[] all = operands;
    for (int i = 0; i < all.length; i++) {
      if (all[i] != null && test(pair, items[from + i], all[i])) {
        matrix.set(left, items[from + i], true, now);
      }
    }
  }

  /** Lets go of what a fill has read, and of an array that the collection may outgrow. */
  void endFill() {
    operands = NO_OPERANDS;
    partners.clear();
  }

  /** Refuses early when all rows are new and those so far point far past the budget. */
  private void projectBudget(long used, int rows) {
    long limit = stage.memory.budget.limit();
    if (stage.advanced == 0
        && stage.position == 1
        && rows >= SAMPLE_SHARE
        && used > limit / SAMPLE_SHARE) {
      long projected = used / rows * leftSize();
      if (projected > 2 * limit) {
        checkBudget(projected);
      }
    }
  }

  private boolean test(Entry[] row, Entry right, Object operand) {
    try {
      return check.testWith(row, rightPosition, operand);
    } catch (RuntimeException e) {
      noteFailure(left(row), right);
      return true;
    }
  }

  private void noteFailure(Entry left, Entry right) {
    if (Integer.bitCount(failed.size()) == 1) {
      failed.removeIf(entries -> entries.get(0).isPurged() || entries.get(1).isPurged());
    }
    failed.add(List.of(left, right));
    stage.memory.troubled = true;
  }

  private void checkBudget(long needed) {
    if (needed > stage.memory.budget.limit()) {
      throw new BudgetException(text, needed, stage.memory.budget.limit());
    }
  }

  private long now() {
    return stage.memory.clock.now();
  }

  void close() {
    matrix.close();
  }
}
