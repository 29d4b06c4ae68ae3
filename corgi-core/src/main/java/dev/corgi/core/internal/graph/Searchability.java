package dev.corgi.core.internal.graph;

/** What part a step can play in a run of joins that is searched, and stores no rows. */
public enum Searchability {
  /** A join that recorded keys decide at any time. It can be anywhere in a run. */
  KEYED_JOIN,

  /**
   * A join with other conditions, each on two facts. A first batch keeps their answers in bit
   * matrices. A lasting run can end with it, and asks them of each row that it hands on.
   */
  JOIN_WITH_PAIR_TESTS,

  /** A join with a condition on three facts or a global. A lasting run can end with it. */
  JOIN_WITH_OTHER_TESTS,

  /** A join that Phreak may answer differently for a new fact than for a new prefix. */
  JOIN_IN_FIRST_BATCH,

  /**
   * A {@code not} or {@code exists} that keys decide. The order after it depends on facts that have
   * been deleted, so it is searched in a first batch, or where the order is free.
   */
  KEYED_EXISTS,

  /** Anything else. Its rows are always stored. */
  NONE;

  static Searchability of(Step.Kind kind) {
    Pattern pattern = kind.pattern();
    if (pattern == null || kind.computes()) {
      return NONE;
    }
    boolean keyed = pattern.leadingKeys() == pattern.conditions().size();
    if (pattern.leadingKeys() < pattern.lookup().width()) {
      return NONE;
    } else if (!kind.joins()) {
      return keyed ? KEYED_EXISTS : NONE;
    } else if (!pattern.lookup().agrees()) {
      return pattern.relatesPairs() ? JOIN_IN_FIRST_BATCH : NONE;
    }
    return keyed
        ? KEYED_JOIN
        : pattern.relatesPairs() ? JOIN_WITH_PAIR_TESTS : JOIN_WITH_OTHER_TESTS;
  }

  /** Tells whether a first batch can be searched through it. */
  public boolean allowsFirstBatch() {
    return this != NONE && this != JOIN_WITH_OTHER_TESTS;
  }

  /** Tells whether a run that lasts through changes can have it only as its last join. */
  public boolean endsRun() {
    return this == JOIN_WITH_PAIR_TESTS || this == JOIN_WITH_OTHER_TESTS;
  }
}
