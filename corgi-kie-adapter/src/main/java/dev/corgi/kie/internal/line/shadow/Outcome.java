package dev.corgi.kie.internal.line.shadow;

import java.util.ArrayList;
import java.util.List;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;

/** The matches that Phreak makes or renews in one evaluation, and those that it withdraws. */
record Outcome(List<RuleTerminalNodeLeftTuple> made, List<Withdrawal> withdrawn) {
  /** A match that has ended, and whether it had yet to fire. */
  record Withdrawal(RuleTerminalNodeLeftTuple match, boolean pending) {}

  Outcome() {
    this(new ArrayList<>(), new ArrayList<>());
  }
}
