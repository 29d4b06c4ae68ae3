package dev.corgi.kie.internal.line.own;

import dev.corgi.kie.internal.seam.Fields;
import java.util.function.BiConsumer;
import org.drools.core.common.EventSupport;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Tuple;
import org.drools.core.util.index.TupleList;

/**
 * A RuleExecutor that has active and dormant matches, as Drools' own has since 8.44.2. Here nothing
 * keeps the dormant ones, and only the list itself sees a match leave it.
 */
public abstract class MatchList extends RuleExecutor {
  private static final BiConsumer<Object, Object> LIST =
      Fields.setter(RuleExecutor.class, "tupleList");

  private boolean clearing;

  MatchList(PathMemory path, RuleAgendaItem item, boolean declarative) {
    super(path, item, declarative);
    // A query gets an executor for each call, and never has a match in it.
    if (!item.getRule().isQuery()) {
      LIST.accept(this, new Active());
    }
  }

  public TupleList getActiveMatches() {
    return super.getLeftTupleList();
  }

  public void addActiveTuple(RuleTerminalNodeLeftTuple tuple) {
    super.addLeftTuple(tuple);
  }

  public void removeActiveTuple(RuleTerminalNodeLeftTuple tuple) {
    super.removeLeftTuple(tuple);
  }

  public void addDormantTuple(RuleTerminalNodeLeftTuple tuple) {}

  public void removeDormantTuple(RuleTerminalNodeLeftTuple tuple) {}

  @Override
  public final TupleList getLeftTupleList() {
    return getActiveMatches();
  }

  @Override
  public final void addLeftTuple(Tuple tuple) {
    addActiveTuple((RuleTerminalNodeLeftTuple) tuple);
  }

  @Override
  public final void removeLeftTuple(Tuple tuple) {
    removeActiveTuple((RuleTerminalNodeLeftTuple) tuple);
  }

  @Override
  public void cancel(ReteEvaluator session, EventSupport events) {
    clearing = true;
    try {
      super.cancel(session, events);
    } finally {
      clearing = false;
    }
  }

  @SuppressWarnings("serial")
  private final class Active extends TupleList<Object> {
    @Override
    public Tuple removeFirst() {
      RuleTerminalNodeLeftTuple first = (RuleTerminalNodeLeftTuple) super.removeFirst();
      if (!clearing) {
        first.setQueued(false);
        addDormantTuple(first);
      }
      return first;
    }

    @Override
    public void remove(Tuple tuple) {
      super.remove(tuple);
      if (tuple.getStagedType() != Tuple.DELETE) {
        addDormantTuple((RuleTerminalNodeLeftTuple) tuple);
      }
    }
  }
}
