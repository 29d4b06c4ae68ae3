package dev.corgi.core.internal.graph;

import java.util.List;

/** The facts of a source that meet some conditions, which are asked in their order. */
public record Pattern(Source source, List<Condition> conditions, Lookup lookup, Watch watch) {
  public Pattern(Source source, List<Condition> conditions, Lookup lookup) {
    this(source, conditions, lookup, Watch.NONE);
  }

  /** Tells whether keys alone decide every condition, each between this fact and one other. */
  public boolean isKeyed() {
    for (Condition condition : conditions) {
      if (condition.reads().length != 1) {
        return false;
      }
    }
    return hasKeys();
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
