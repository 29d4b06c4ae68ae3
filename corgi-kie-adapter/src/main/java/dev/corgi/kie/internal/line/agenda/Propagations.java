package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.line.routing.Router;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.phreak.SynchronizedPropagationList;
import org.jspecify.annotations.Nullable;

/**
 * Drools' list of propagations, except that a {@link Router} may carry out its entries, and that it
 * pays for no fence that its monitor has paid for.
 */
final class Propagations extends SynchronizedPropagationList {
  private static final VarHandle HEAD = Fields.handle(SynchronizedPropagationList.class, "head");
  private static final VarHandle TAIL = Fields.handle(SynchronizedPropagationList.class, "tail");

  private final Supplier<@Nullable Router> routers;

  Propagations(ReteEvaluator session, Supplier<@Nullable Router> routers) {
    super(session);
    this.routers = routers;
  }

  @Override
  public void addEntry(PropagationEntry entry) {
    Class<?> kind = entry.getClass();
    if (kind != PropagationEntry.Insert.class
        && kind != PropagationEntry.Update.class
        && kind != PropagationEntry.Delete.class) {
      super.addEntry(entry);
      return;
    }
    synchronized (this) {
      if (head != null) {
        tail.setNext(entry);
      } else {
        HEAD.setRelease((SynchronizedPropagationList) this, entry);
        if (firingUntilHalt) {
          notifyWaitOnRest();
        }
      }
      TAIL.setRelease((SynchronizedPropagationList) this, entry);
    }
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The head is volatile.
  public @Nullable PropagationEntry takeAll() {
    if (head == null) {
      return null;
    }
    synchronized (this) {
      PropagationEntry first = head;
      HEAD.setRelease((SynchronizedPropagationList) this, (PropagationEntry) null);
      TAIL.setRelease((SynchronizedPropagationList) this, (PropagationEntry) null);
      if (hasEntriesDeferringExpiration) {
        hasEntriesDeferringExpiration = false;
      }
      return first;
    }
  }

  @Override
  public void flush() {
    if (head != null) {
      flush(takeAll());
    }
  }

  @Override
  public void flush(@Nullable PropagationEntry first) {
    Router router = routers.get();
    for (PropagationEntry entry = first; entry != null && !disposed; entry = entry.getNext()) {
      if (router != null && router.execute(entry)) {
        reteEvaluator.onWorkingMemoryAction(entry);
      } else {
        entry.execute(reteEvaluator);
      }
    }
  }
}
