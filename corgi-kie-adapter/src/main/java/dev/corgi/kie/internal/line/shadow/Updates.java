package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;

/**
 * Hears which facts are updated. If a pattern does not watch the changed property, Drools stages
 * nothing, and yet moves the fact to the end of the node's memory. That decides the order of later
 * matches, so the shadow must do the same.
 */
final class Updates extends DefaultRuleRuntimeEventListener {
  private final ReteEvaluator session;
  private final Map<Sink, Peek> peeks = new IdentityHashMap<>();

  /** By id, the latest last. Any thread may update a fact, so this is guarded by its monitor. */
  private final Map<Long, InternalFactHandle> updated = new LinkedHashMap<>();

  private boolean listens;

  Updates(ReteEvaluator session) {
    this.session = session;
  }

  void follow(Peek peek) {
    if (peek.source.node instanceof BetaNode node && !peek.source.root) {
      peeks.put(Network.factSinkOf(node), peek);
      if (!listens) {
        listens = true;
        session.getRuleRuntimeEventSupport().addEventListener(this);
      }
    }
  }

  void forget(Peek peek) {
    if (peek.source.node instanceof BetaNode node) {
      peeks.remove(Network.factSinkOf(node), peek);
    }
  }

  @Override
  public void objectUpdated(ObjectUpdatedEvent event) {
    InternalFactHandle handle = (InternalFactHandle) event.getFactHandle();
    synchronized (updated) {
      updated.remove(handle.getId());
      updated.put(handle.getId(), handle);
    }
  }

  @Override
  public void objectDeleted(ObjectDeletedEvent event) {
    synchronized (updated) {
      updated.remove(((InternalFactHandle) event.getFactHandle()).getId());
    }
  }

  /** Touches the updated facts in each pattern that has nothing staged for them. */
  void deliver() {
    List<InternalFactHandle> handles;
    synchronized (updated) {
      handles = updated.isEmpty() ? List.of() : List.copyOf(updated.values());
      updated.clear();
    }
    for (InternalFactHandle handle : handles) {
      for (TupleImpl tuple = handle.getFirstRightTuple();
          tuple != null;
          tuple = tuple.getHandleNext()) {
        Peek peek = peeks.get(Tuples.sinkOf(tuple));
        if (peek != null && tuple.getStagedType() == Tuple.NONE) {
          peek.family.touch(peek, tuple);
        }
      }
    }
  }

  void clear() {
    session.getRuleRuntimeEventSupport().removeEventListener(this);
    listens = false;
    peeks.clear();
    synchronized (updated) {
      updated.clear();
    }
  }
}
