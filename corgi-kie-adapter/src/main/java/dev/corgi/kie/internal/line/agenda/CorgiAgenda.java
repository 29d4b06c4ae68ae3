package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.line.own.Agendas;
import dev.corgi.kie.internal.line.own.Evaluations;
import dev.corgi.kie.internal.line.routing.Router;
import java.util.List;
import java.util.function.IntSupplier;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.phreak.PropagationList;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.SynchronizedPropagationList;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.util.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.AgendaFilter;

/**
 * Drools' agenda, except that its executors can pull matches, that a {@link Halt} can end its loop
 * in the middle of a search, and that it takes no lock to see that a firing has changed nothing.
 */
@SuppressWarnings("serial")
public final class CorgiAgenda extends Agendas.OfSession {
  /** Counts firings, because Drools' own count is lost when its loop is cut. */
  int fired;

  private boolean wasCut;

  /** How many of its loops have begun and not ended. After a halt one may still be running. */
  private int loops;

  /** Until this is set, nobody needs the lock under which Drools tells whether it is alive. */
  private volatile boolean mayBeDisposed;

  /** Implemented by a session that has this agenda. */
  public interface Halting extends Evaluations.Owner {
    Halt halting();

    /** Returns null while the session is being constructed. */
    @Nullable Router router();
  }

  public CorgiAgenda(InternalWorkingMemory session) {
    super(session);
  }

  @Override
  public RuleAgendaItem createRuleAgendaItem(int salience, PathMemory path, TerminalNode terminal) {
    RuleImpl rule = terminal.getRule();
    String group =
        StringUtils.isEmpty(rule.getRuleFlowGroup())
            ? rule.getAgendaGroup()
            : rule.getRuleFlowGroup();
    InternalWorkingMemory session = getWorkingMemory();
    return PullingExecutor.item(
        salience,
        path,
        terminal,
        (InternalAgendaGroup) getAgendaGroup(group),
        isDeclarativeAgenda(),
        session,
        (Halting) session);
  }

  @Override
  public int fireAllRules(AgendaFilter filter, int limit) {
    return fire(false, () -> super.fireAllRules(filter, limit));
  }

  @Override
  public void fireUntilHalt(AgendaFilter filter) {
    fire(
        true,
        () -> {
          super.fireUntilHalt(filter);
          return 0;
        });
  }

  private int fire(boolean untilHalt, IntSupplier loop) {
    Halt halt = currentHalt();
    boolean idle = !isFiring();
    if (idle) {
      halt.forget();
    }
    if (idle || untilHalt) {
      halt.setEmptiesAgenda(untilHalt);
    }
    wasCut = false;
    int before = fired;
    loops++;
    try {
      return loop.getAsInt();
    } catch (Halt.Cut e) {
      wasCut = true;
      // The halt may still be queued, and would then stop the next firing.
      executeFlush();
      return fired - before;
    } finally {
      loops--;
      if (idle) {
        // Another thread may be waiting to fire.
        halt.forget();
      }
    }
  }

  /**
   * Tells whether a thread is still firing, as when a consequence gives a session back to its pool.
   */
  public boolean isInLoop() {
    return loops != 0;
  }

  @Override
  public synchronized void halt() {
    super.halt();
    currentHalt().request();
  }

  @Override
  public boolean isAlive() {
    return !mayBeDisposed || super.isAlive();
  }

  @Override
  public boolean dispose(InternalWorkingMemory session) {
    mayBeDisposed = true;
    currentHalt().setEmptiesAgenda(false);
    currentHalt().request();
    return super.dispose(session);
  }

  @Override
  public void clear() {
    for (RuleAgendaItem item : getAgendaGroupsManager().getActivations()) {
      if (item.getRuleExecutor() instanceof PullingExecutor executor) {
        executor.dropped = true;
      }
    }
    clear(null, super::clear);
  }

  @Override
  public void clearAndCancel() {
    clear(null, super::clearAndCancel);
  }

  @Override
  public void clearAndCancelAgendaGroup(String name) {
    clear(name, () -> super.clearAndCancelAgendaGroup(name));
  }

  @Override
  public void clearAndCancelRuleFlowGroup(String name) {
    clear(name, () -> super.clearAndCancelRuleFlowGroup(name));
  }

  /**
   * Clears one group or, for null, all. A ranked rule moves in its group while it gets its other
   * matches, so it gets them first: later that would upset Drools' loop over the group, or bring a
   * cleared rule back.
   */
  private void clear(@Nullable String group, Runnable clearing) {
    for (RuleAgendaItem item : List.copyOf(getAgendaGroupsManager().getActivations())) {
      if ((group == null || item.getAgendaGroup().getName().equals(group))
          && item.getRuleExecutor() instanceof PullingExecutor executor
          && executor.run != null) {
        executor.run.supply.stopRanking();
      }
    }
    currentHalt().defer(clearing);
  }

  @Override
  public void clearAndCancelActivationGroup(String name) {
    if (wasCut) {
      // On Phreak every eager rule would have its matches in the group by now.
      currentHalt().defer(this::evaluateEagerList);
    }
    super.clearAndCancelActivationGroup(name);
  }

  @Override
  public boolean isRuleActiveInRuleFlowGroup(String group, String rule, String process) {
    boolean[] active = {false};
    currentHalt()
        .defer(
            () -> {
              flushPropagations();
              for (RuleAgendaItem item :
                  List.copyOf(((InternalAgendaGroup) getRuleFlowGroup(group)).getActivations())) {
                if (item.getRule().getName().equals(rule)
                    && item.getRuleExecutor() instanceof PullingExecutor executor) {
                  executor.evaluateNetwork(getWorkingMemory(), this);
                  executor.fill();
                }
              }
              active[0] = super.isRuleActiveInRuleFlowGroup(group, rule, process);
            });
    return active[0];
  }

  @Override
  public int sizeOfRuleFlowGroup(String name) {
    for (RuleAgendaItem item : List.copyOf(getAgendaGroupsManager().getActivations())) {
      if (item.getAgendaGroup().getName().equals(name)
          && item.getRuleExecutor() instanceof PullingExecutor executor) {
        currentHalt().defer(executor::fill);
      }
    }
    return super.sizeOfRuleFlowGroup(name);
  }

  private Halt currentHalt() {
    return ((Halting) getWorkingMemory()).halting();
  }

  @Override
  protected PropagationList createPropagationList() {
    PropagationList stock = super.createPropagationList();
    return stock.getClass() == SynchronizedPropagationList.class
        ? new Propagations(getWorkingMemory(), ((Halting) getWorkingMemory())::router)
        : stock;
  }

  /** Tells whether every insert and update is offered to the session's router. */
  public boolean routes() {
    return getPropagationList() instanceof Propagations;
  }
}
