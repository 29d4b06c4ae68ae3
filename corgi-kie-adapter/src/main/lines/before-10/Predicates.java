package dev.corgi.kie.internal.line.own;

import org.drools.base.base.ObjectType;
import org.drools.base.base.ValueResolver;
import org.drools.base.base.ValueType;
import org.drools.base.reteoo.BaseTuple;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.base.rule.constraint.BetaNodeFieldConstraint;
import org.drools.core.common.BetaConstraints;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.LeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/** Asks Drools' constraints, and reads their keys. */
public final class Predicates {
  private Predicates() {}

  public static ContextEntry newContext(BetaNodeFieldConstraint constraint) {
    return constraint.createContextEntry();
  }

  /** Tests a fact against the prefix that a context has been given. */
  public static boolean allows(
      BetaNodeFieldConstraint constraint, ContextEntry context, FactHandle fact) {
    return constraint.isAllowedCachedLeft(context, fact);
  }

  /** Tests a prefix against the fact that a context has been given. */
  public static boolean allows(
      BetaNodeFieldConstraint constraint, LeftTuple prefix, ContextEntry context) {
    return constraint.isAllowedCachedRight(prefix, context);
  }

  /** Tests a fact against a prefix. */
  public static boolean allows(
      BetaConstraints constraints,
      Object context,
      ReteEvaluator session,
      LeftTuple prefix,
      FactHandle fact) {
    constraints.updateFromTuple((ContextEntry[]) context, session, prefix);
    return constraints.isAllowedCachedLeft((ContextEntry[]) context, fact);
  }

  /** Returns what reads the side of an index that is the pattern's own fact. */
  public static TupleValueExtractor ownKey(IndexableConstraint constraint) {
    return new OwnKey(constraint.getFieldExtractor());
  }

  /** Returns what reads an own key from the fact alone, or null if that is not known. */
  public static @Nullable ReadAccessor accessorOf(TupleValueExtractor key) {
    return key instanceof OwnKey own ? own.accessor() : null;
  }

  /** Returns what reads the side of an index that is the prefix, or null if it has no index. */
  public static @Nullable TupleValueExtractor otherKey(IndexableConstraint constraint) {
    return constraint.getIndexExtractor();
  }

  /** Tells whether a type's facts may lack a field. */
  public static boolean isPrototype(ObjectType type) {
    return type.isTemplate();
  }

  private record OwnKey(ReadAccessor accessor) implements TupleValueExtractor {
    @Override
    public ValueType getValueType() {
      return accessor.getValueType();
    }

    @Override
    public Object getValue(ValueResolver session, BaseTuple tuple) {
      return accessor.getValue(session, tuple.getFactHandle().getObject());
    }

    @Override
    public TupleValueExtractor clone() {
      return this;
    }
  }
}
