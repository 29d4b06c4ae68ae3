package dev.corgi.kie.internal.line.own;

import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import org.drools.base.base.ObjectType;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.base.rule.accessor.RightTupleValueExtractor;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.common.BetaConstraints;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.LeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/** Asks Drools' constraints, and reads their keys. */
@SuppressWarnings("unchecked") // A constraint is given only the context that it made.
public final class Predicates {
  private static final VarHandle ACCESSOR =
      Fields.handle(RightTupleValueExtractor.class, "extractor");

  private Predicates() {}

  /** As in DefaultBetaConstraints, every context is a ContextEntry. */
  public static ContextEntry newContext(BetaConstraint<?> constraint) {
    return (ContextEntry) constraint.createContext();
  }

  /** Tests a fact against the prefix that a context has been given. */
  public static boolean allows(
      BetaConstraint<?> constraint, ContextEntry context, FactHandle fact) {
    return ((BetaConstraint<ContextEntry>) constraint).isAllowedCachedLeft(context, fact);
  }

  /** Tests a prefix against the fact that a context has been given. */
  public static boolean allows(
      BetaConstraint<?> constraint, LeftTuple prefix, ContextEntry context) {
    return ((BetaConstraint<ContextEntry>) constraint).isAllowedCachedRight(prefix, context);
  }

  /** Tests a fact against a prefix. */
  public static boolean allows(
      BetaConstraints<?> constraints,
      Object context,
      ReteEvaluator session,
      LeftTuple prefix,
      FactHandle fact) {
    BetaConstraints<Object> all = (BetaConstraints<Object>) constraints;
    all.updateFromTuple(context, session, prefix);
    return all.isAllowedCachedLeft(context, fact);
  }

  /** Returns what reads the side of an index that is the pattern's own fact. */
  public static TupleValueExtractor ownKey(IndexableConstraint constraint) {
    return constraint.getRightIndexExtractor();
  }

  /** Returns what reads an own key from the fact alone, or null if that is not known. */
  public static @Nullable ReadAccessor accessorOf(TupleValueExtractor key) {
    return key instanceof RightTupleValueExtractor usual
        ? (ReadAccessor) ACCESSOR.get(usual)
        : null;
  }

  /** Returns what reads the side of an index that is the prefix, or null if it has no index. */
  public static @Nullable TupleValueExtractor otherKey(IndexableConstraint constraint) {
    return constraint.getLeftIndexExtractor();
  }

  /** Tells whether a type's facts may lack a field. */
  public static boolean isPrototype(ObjectType type) {
    return type.isPrototype();
  }
}
