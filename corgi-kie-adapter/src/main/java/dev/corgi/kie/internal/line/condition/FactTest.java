package dev.corgi.kie.internal.line.condition;

import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.ReteEvaluator;

/** A constraint on one fact. */
public interface FactTest {
  boolean passes(DefaultFactHandle fact, ReteEvaluator session);

  /** Returns one that calls the constraint's lambda itself, where it can. */
  static FactTest of(AlphaNodeFieldConstraint constraint) {
    FactTest direct = Checks.isFromModel(constraint) ? ModelConstraints.direct(constraint) : null;
    return direct != null ? direct : constraint::isAllowed;
  }
}
