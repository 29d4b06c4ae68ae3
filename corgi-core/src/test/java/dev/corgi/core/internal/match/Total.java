package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import java.util.ArrayList;
import java.util.List;

/**
 * Folds members into one number from their count, the sum of one field and the least of another.
 */
final class Total implements Fold, Totalling {
  private final int[] value = new int[1];
  private final List<long[]> members = new ArrayList<>();
  private Row result;

  static int of(List<Row> facts) {
    Total total = new Total();
    facts.forEach(fact -> total.add(null, fact));
    return total.value();
  }

  private int value() {
    return valueOf(
        members.size(),
        members.stream().mapToLong(one -> one[0]).sum(),
        members.stream().mapToLong(one -> one[1]).min().orElse(0));
  }

  private static int valueOf(long count, long sum, long least) {
    return (int) ((count + 2 * sum + (count == 0 ? 0 : least)) % 5);
  }

  @Override
  public void restart(Row prefix) {
    members.clear();
  }

  @Override
  public Object add(Row prefix, Row member) {
    members.add(receiptOf(member));
    return members.get(members.size() - 1);
  }

  @Override
  public void restore(Object receipt) {
    members.add((long[]) receipt);
  }

  /** As Drools' min does, it cannot take back its least member. */
  @Override
  public boolean remove(Row prefix, Row member, Object receipt) {
    boolean isLeast = members.stream().allMatch(one -> one[1] >= ((long[]) receipt)[1]);
    return members.remove((long[]) receipt) && !isLeast;
  }

  @Override
  public void publish(Row prefix, Results results) {
    publish(value(), results);
  }

  @Override
  public void publishTotals(Row prefix, long count, long[] totals, Results results) {
    publish(valueOf(count, totals[0], totals[1]), results);
  }

  private void publish(int number, Results results) {
    value[0] = number;
    if (result == null) {
      result = results.add(value);
    } else {
      results.update(result);
    }
  }

  @Override
  public Totalling totalling() {
    return this;
  }

  @Override
  public int width() {
    return 2;
  }

  @Override
  public boolean needsLeast(int function) {
    return function == 1;
  }

  @Override
  public long[] receiptOf(Row fact) {
    int[] values = ((Fact) fact.value()).values;
    return new long[] {values[0], values[1]};
  }

  @Override
  public boolean read(Object receipt, long count, long[] numbers) {
    System.arraycopy((long[]) receipt, 0, numbers, 0, numbers.length);
    return numbers[0] != Fact.ODD;
  }
}
