package dev.corgi.core.internal.graph;

import java.util.List;

/** The facts of a source that meet some conditions, which are asked in their order. */
public record Pattern(Source source, List<Condition> conditions, Lookup lookup, Watch watch) {
  public Pattern(Source source, List<Condition> conditions, Lookup lookup) {
    this(source, conditions, lookup, Watch.NONE);
  }

  /** Tells whether keys alone decide every condition, each between this fact and one other. */
  public boolean isKeyed() {
    return conditions.stream().allMatch(c -> c.relation() != null && c.reads().length == 1);
  }

  /** Tells whether every condition compares a key of this fact with one of the prefix. */
  public boolean hasKeys() {
    return conditions.stream().allMatch(condition -> condition.relation() != null);
  }
}
