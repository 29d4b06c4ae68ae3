package dev.corgi.kie;

import dev.corgi.kie.internal.seam.Placement;

/** Where a rule or query runs, and why. */
public final class RuleStatus {
  private final Placement placement;

  RuleStatus(Placement placement) {
    this.placement = placement;
  }

  /** Returns the package of the rule. */
  public String packageName() {
    return placement.packageName();
  }

  /** Returns the name of the rule. */
  public String rule() {
    return placement.rule();
  }

  /**
   * Returns the rule's matcher. A rule without a join is left to Drools, and counts as Phreak's.
   */
  public Engine matcher() {
    return placement.onCorgi() ? Engine.CORGI : Engine.PHREAK;
  }

  /** Tells whether the rule has more than one plain pattern, so that a matcher has work to do. */
  public boolean hasJoin() {
    return placement.hasJoin();
  }

  /** Returns why the rule runs where it does, as a clause that can follow "because". */
  public String reason() {
    return placement.reason();
  }

  @Override
  public String toString() {
    return rule() + ": " + matcher() + ", because " + reason();
  }
}
