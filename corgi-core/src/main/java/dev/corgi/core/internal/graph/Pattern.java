package dev.corgi.core.internal.graph;

import java.util.List;
import java.util.function.Supplier;

/**
 * The facts of a source that meet some conditions, which are asked in their order.
 *
 * @param keys asked only when a node has many pairs to test, since few rules come to that
 */
public record Pattern(
    Source source,
    List<Condition> conditions,
    Lookup lookup,
    Watch watch,
    Supplier<JoinKeys> keys) {
  public Pattern(Source source, List<Condition> conditions, Lookup lookup) {
    this(source, conditions, lookup, Watch.NONE, () -> JoinKeys.NONE);
  }

  /** Counts the first conditions that each compare a key of this fact with a key of one other. */
  public int leadingKeys() {
    int count = 0;
    while (count < conditions.size()
        && conditions.get(count).relation() != null
        && conditions.get(count).reads().length == 1) {
      count++;
    }
    return count;
  }

  /** Tells whether every condition is between this fact and one other. */
  boolean relatesPairs() {
    for (Condition condition : conditions) {
      if (condition.reads().length != 1) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether every condition compares a key of this fact with one of the prefix. */
  public boolean hasKeys() {
    for (Condition condition : conditions) {
      if (condition.relation() == null) {
        return false;
      }
    }
    return true;
  }
}
