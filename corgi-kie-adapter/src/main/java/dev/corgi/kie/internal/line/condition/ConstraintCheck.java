package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Predicates;
import java.util.function.BooleanSupplier;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.common.ReteEvaluator;
import org.jspecify.annotations.Nullable;

/** Asks one of Drools' constraints, which reads its prefix as a tuple. */
final class ConstraintCheck implements Condition.Check {

  private final TupleChain.Shape shape;
  private final ReteEvaluator session;
  private final BetaConstraint<?> constraint;
  private @Nullable TupleChain chain;
  private @Nullable ContextEntry context;
  private final BooleanSupplier borrows;

  /** The prefix that the context has been lent. */
  private @Nullable Row shown;

  ConstraintCheck(
      TupleChain.Shape shape,
      BetaConstraint<?> constraint,
      BooleanSupplier borrows,
      ReteEvaluator session) {
    this.borrows = borrows;
    this.shape = shape;
    this.session = session;
    this.constraint = constraint;
  }

  @Override
  public boolean test(Row prefix, Row fact) {
    if (chain == null || context == null) {
      chain = new TupleChain(shape);
      context = Predicates.newContext(constraint);
    }
    if (shown == null && !borrows.getAsBoolean()) {
      context.updateFromTuple(session, chain.whole(prefix));
    } else if (shown != prefix) {
      context.updateFromTuple(session, chain.lend(prefix));
      shown = prefix;
    }
    return Predicates.allows(constraint, context, TupleChain.handle(fact.value()));
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
    if (context == null || shown == null) {
      return Condition.Check.super.sift(one, ofPrefixes, first, asked);
    }
    return ofPrefixes
        ? siftPrefixes(one, first, asked, context)
        : siftFacts(one, first, asked, context);
  }

  private long siftFacts(Row prefix, Row first, long asked, ContextEntry own) {
    if (shown != prefix) {
      own.updateFromTuple(session, requireNonNull(chain).lend(prefix));
      shown = prefix;
    }
    long passed = 0;
    long bit = 1;
    for (Row fact = first; fact != null && bit != 0; fact = fact.next(), bit <<= 1) {
      if ((asked & bit) != 0
          && Predicates.allows(constraint, own, TupleChain.handle(fact.value()))) {
        passed |= bit;
      }
    }
    return passed;
  }

  private long siftPrefixes(Row fact, Row first, long asked, ContextEntry own) {
    TupleChain tuples = requireNonNull(chain);
    own.updateFromFactHandle(session, TupleChain.handle(fact.value()));
    shown = fact;
    long passed = 0;
    long bit = 1;
    for (Row prefix = first; prefix != null && bit != 0; prefix = prefix.next(), bit <<= 1) {
      if ((asked & bit) != 0 && Predicates.allows(constraint, tuples.lend(prefix), own)) {
        passed |= bit;
      }
    }
    return passed;
  }
}
