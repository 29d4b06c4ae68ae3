package dev.corgi.kie.internal;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Key;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.base.util.IndexedValueReader;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.LeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/** An operand that one of Drools' index extractors reads. */
final class ExtractorOperand implements Operand {
  private final TupleValueExtractor extractor;

  ExtractorOperand(TupleValueExtractor extractor) {
    this.extractor = extractor;
  }

  /** Returns the key under which TupleIndexHashTable would file one side, coercion included. */
  static Key indexKey(IndexedValueReader reader, boolean left) {
    return (input, out) -> Encoding.encodeHashed(reader.indexedValueOf(new View(input), left), out);
  }

  @Override
  public Class<?> type() {
    Class<?> type =
        extractor.getValueType() == null ? null : extractor.getValueType().getClassType();
    return type == null ? Object.class : Operand.boxed(type);
  }

  @Override
  public @Nullable Object read(Object input) {
    return extractor.getValue(null, new View(input));
  }

  /** As much of a tuple as an extractor asks for: one handle for any position, or a row's. */
  private static final class View extends LeftTuple {
    private static final long serialVersionUID = 1L;

    private final transient Object input;

    View(Object input) {
      this.input = input;
    }

    @Override
    public InternalFactHandle getFactHandle() {
      return TupleChain.handle(input);
    }

    @Override
    public FactHandle get(int position) {
      return TupleChain.handle(input instanceof Entry[] row ? row[position].value() : input);
    }
  }
}
