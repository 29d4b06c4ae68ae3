package dev.corgi.core.internal.graph;

/** How the key of a step's own fact must compare with the key of earlier ones. */
public enum Operator {
  EQUAL(0b010),
  NOT_EQUAL(0b101),
  LESS(0b001),
  LESS_OR_EQUAL(0b011),
  GREATER(0b100),
  GREATER_OR_EQUAL(0b110);

  private final int outcomes;

  Operator(int outcomes) {
    this.outcomes = outcomes;
  }

  /** Tells whether the result of a comparison satisfies this operator. */
  public boolean accepts(int comparison) {
    return (outcomes & (comparison < 0 ? 1 : comparison == 0 ? 2 : 4)) != 0;
  }

  public boolean accepts(long own, long other) {
    // How two keys compare is a branch that no processor can predict.
    return (outcomes >> ((own >= other ? 1 : 0) + (own > other ? 1 : 0)) & 1) != 0;
  }

  public boolean isOrder() {
    return this != EQUAL && this != NOT_EQUAL;
  }

  /** Returns the operator that says the same with its operands swapped. */
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      case EQUAL, NOT_EQUAL -> this;
    };
  }
}
