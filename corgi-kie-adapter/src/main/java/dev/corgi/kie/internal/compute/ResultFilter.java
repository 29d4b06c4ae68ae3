package dev.corgi.kie.internal.compute;

import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.core.common.BetaConstraints;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The constraints of a pattern whose objects are computed, by a from or an accumulate. */
final class ResultFilter {
  private final AlphaNodeFieldConstraint[] own;
  private final BetaConstraints<Object> related;
  private final Object context;
  private final ReteEvaluator session;

  @SuppressWarnings("unchecked") // The constraints are given only the context that they made.
  ResultFilter(
      AlphaNodeFieldConstraint @Nullable [] own,
      BetaConstraints<?> related,
      ReteEvaluator session) {
    this.own = own == null ? new AlphaNodeFieldConstraint[0] : own;
    this.related = (BetaConstraints<Object>) related;
    this.session = session;
    context = related.createContext();
  }

  boolean accepts(TupleImpl prefix, InternalFactHandle handle) {
    for (AlphaNodeFieldConstraint constraint : own) {
      if (!constraint.isAllowed(handle, session)) {
        return false;
      }
    }
    related.updateFromTuple(context, session, prefix);
    return related.isAllowedCachedLeft(context, handle);
  }
}
