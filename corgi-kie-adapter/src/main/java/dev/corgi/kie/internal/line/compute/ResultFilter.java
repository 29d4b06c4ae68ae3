package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Predicates;
import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.core.common.BetaConstraints;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.jspecify.annotations.Nullable;

/** The constraints of a pattern whose objects are computed, by a from or an accumulate. */
final class ResultFilter {
  private final AlphaNodeFieldConstraint[] own;
  private final BetaConstraints<?> related;
  private final Object context;
  private final ReteEvaluator session;

  ResultFilter(
      AlphaNodeFieldConstraint @Nullable [] own,
      BetaConstraints<?> related,
      ReteEvaluator session) {
    this.own = own == null ? new AlphaNodeFieldConstraint[0] : own;
    this.related = related;
    this.session = session;
    context = related.createContext();
  }

  /** Tests a value, and makes the tuple of its prefix only if a constraint may read that. */
  boolean accepts(TupleChain tuples, Row prefix, InternalFactHandle handle) {
    for (AlphaNodeFieldConstraint constraint : own) {
      if (!constraint.isAllowed(handle, session)) {
        return false;
      }
    }
    return related.isEmpty()
        || Predicates.allows(related, context, session, tuples.whole(prefix), handle);
  }
}
