package dev.corgi.kie.internal;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.lang.invoke.VarHandle;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleMemory;
import org.drools.core.util.index.TupleList;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the right memory of a join, and holds nothing. When a fact is modified in a
 * property that a pattern does not watch, RightInputAdapterNode moves it to the end of that memory,
 * which changes the order of later matches. This is where CORGI hears of it.
 */
@SuppressWarnings("serial")
final class ReorderHook extends TupleList {
  private static final VarHandle RIGHT_MEMORY = Fields.handle(BetaMemory.class, "rightTupleMemory");

  private final transient FactCollection collection;
  private final transient @Nullable TupleMemory replaced;

  private ReorderHook(FactCollection collection, @Nullable TupleMemory replaced) {
    this.collection = collection;
    this.replaced = replaced;
  }

  static ReorderHook install(BetaMemory<?> memory, FactCollection collection) {
    uninstall(memory);
    ReorderHook hook = new ReorderHook(collection, (TupleMemory) RIGHT_MEMORY.get(memory));
    RIGHT_MEMORY.set(memory, (TupleMemory) hook);
    return hook;
  }

  /** Gives a node its own memory back. */
  static void uninstall(BetaMemory<?> memory) {
    if ((TupleMemory) RIGHT_MEMORY.get(memory) instanceof ReorderHook hook) {
      RIGHT_MEMORY.set(memory, hook.replaced);
    }
  }

  @Override
  public void removeAdd(TupleImpl tuple) {
    if (tuple.getContextObject() instanceof Entry entry) {
      collection.moveToEnd(entry);
    }
  }
}
