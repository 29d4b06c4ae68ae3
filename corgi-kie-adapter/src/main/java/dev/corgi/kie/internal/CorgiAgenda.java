package dev.corgi.kie.internal;

import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.impl.InternalRuleBase;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.phreak.PropagationList;
import org.drools.core.phreak.SynchronizedPropagationList;
import org.drools.core.rule.accessor.FactHandleFactory;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.jspecify.annotations.Nullable;

/**
 * Drools' agenda, except that it takes no lock to see that a firing has changed nothing, and that
 * clearing it reaches the rules that {@link Halt} has parked.
 */
@SuppressWarnings("serial")
final class CorgiAgenda extends DefaultAgenda {
  CorgiAgenda(InternalRuleBase base, InternalWorkingMemory session, FactHandleFactory handles) {
    super(base, session, handles);
  }

  @Override
  protected PropagationList createPropagationList() {
    PropagationList stock = super.createPropagationList();
    return stock.getClass() == SynchronizedPropagationList.class
        ? new Propagations(getWorkingMemory())
        : stock;
  }

  @Override
  public void clear() {
    clear(super::clear);
  }

  @Override
  public void clearAndCancel() {
    clear(super::clearAndCancel);
  }

  @Override
  public void clearAndCancelAgendaGroup(String name) {
    clear(() -> super.clearAndCancelAgendaGroup(name));
  }

  @Override
  public void clearAndCancelRuleFlowGroup(String name) {
    clear(() -> super.clearAndCancelRuleFlowGroup(name));
  }

  private void clear(Runnable work) {
    if (getWorkingMemory().getRuleNetworkEvaluator() instanceof SessionEngine engine) {
      engine.halt.clearAgenda(work);
    } else {
      work.run();
    }
  }

  private static final class Propagations extends SynchronizedPropagationList {
    Propagations(ReteEvaluator session) {
      super(session);
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The head is volatile.
    public @Nullable PropagationEntry takeAll() {
      return head == null ? null : super.takeAll();
    }
  }
}
