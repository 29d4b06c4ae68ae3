package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.own.Predicates;
import org.drools.base.base.ValueType;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.LeftTuple;
import org.kie.api.runtime.rule.FactHandle;

/** Reads the keys of Phreak's indexes with Drools' own extractors. */
final class IndexKeys {
  private IndexKeys() {}

  /** Returns what reads the key under which Phreak's index files one side, coercion included. */
  static Lookup.Reader readerOf(IndexableConstraint index, boolean own) {
    TupleValueExtractor ownKey = Predicates.ownKey(index);
    Lookup.Reader plain = plain(own ? ownKey : requireNonNull(Predicates.otherKey(index)), own);
    ValueType type = ownKey.getValueType();
    return own || !index.getFieldIndex().requiresCoercion()
        ? plain
        : row -> type.coerce(plain.read(row));
  }

  /** The usual extractors are read without a tuple. */
  private static Lookup.Reader plain(TupleValueExtractor extractor, boolean own) {
    ReadAccessor accessor = own ? Predicates.accessorOf(extractor) : null;
    if (accessor != null) {
      return Checks.isFromModel(accessor)
          ? ModelConstraints.reader(accessor, -1)
          : row -> accessor.getValue(null, TupleChain.handle(row.value()).getObject());
    } else if (extractor instanceof Declaration declaration && !own) {
      return Checks.isFromModel(declaration.getExtractor())
          ? ModelConstraints.reader(declaration.getExtractor(), declaration.getTupleIndex())
          : row ->
              declaration.getValue(null, TupleChain.objectAt(row, declaration.getTupleIndex()));
    }
    Lookup.Reader direct =
        Checks.isFromModel(extractor) ? ModelConstraints.reader(extractor) : null;
    return direct != null ? direct : row -> extractor.getValue(null, new View(row));
  }

  /** Returns the declared type of the pattern's own key, boxed. */
  static Class<?> typeOf(IndexableConstraint index) {
    ValueType declared = Predicates.ownKey(index).getValueType();
    Class<?> type = declared == null ? null : declared.getClassType();
    return type == null ? Object.class : Expression.boxed(type);
  }

  /** As much of a tuple as an extractor asks for. */
  private static final class View extends LeftTuple {
    private static final long serialVersionUID = 1L;

    private final transient Row row;

    View(Row row) {
      this.row = row;
    }

    @Override
    public InternalFactHandle getFactHandle() {
      return TupleChain.handle(row.value());
    }

    @Override
    public FactHandle get(int position) {
      return TupleChain.handle(row.at(position).value());
    }
  }
}
