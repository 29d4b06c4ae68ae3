package dev.corgi.kie.internal.line.staging;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleMemory;
import org.drools.core.util.index.TupleList;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the right memory of a node, and holds nothing. When a fact is modified in a
 * property that a pattern does not watch, RightInputAdapterNode moves it to the end of that memory,
 * which changes the order of later matches. This is where CORGI hears of it.
 */
@SuppressWarnings("serial")
public final class ReorderHook extends TupleList {
  private static final VarHandle RIGHT_MEMORY = Fields.handle(BetaMemory.class, "rightTupleMemory");

  private final transient NodeSource source;
  private final transient Source.Intake intake;
  private final transient @Nullable TupleMemory replaced;

  private ReorderHook(NodeSource source, Source.Intake intake, @Nullable TupleMemory replaced) {
    this.source = source;
    this.intake = intake;
    this.replaced = replaced;
  }

  static ReorderHook install(BetaMemory<?> memory, NodeSource source, Source.Intake intake) {
    uninstall(memory);
    ReorderHook hook = new ReorderHook(source, intake, (TupleMemory) RIGHT_MEMORY.get(memory));
    RIGHT_MEMORY.set(memory, (TupleMemory) hook);
    return hook;
  }

  /** Gives a node its own memory back. */
  public static void uninstall(BetaMemory<?> memory) {
    if ((TupleMemory) RIGHT_MEMORY.get(memory) instanceof ReorderHook hook) {
      RIGHT_MEMORY.set(memory, hook.replaced);
    }
  }

  @Override
  public void removeAdd(TupleImpl tuple) {
    add(tuple);
  }

  /** NotRight removes and adds in two steps. */
  @Override
  public void remove(TupleImpl tuple) {}

  @Override
  public void add(TupleImpl tuple) {
    if (tuple.getContextObject() instanceof Row fact) {
      intake.touch(fact, source);
    }
  }
}
