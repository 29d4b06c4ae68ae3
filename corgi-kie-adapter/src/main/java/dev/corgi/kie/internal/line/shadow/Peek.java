package dev.corgi.kie.internal.line.shadow;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.drools.base.definitions.rule.impl.QueryImpl;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.TupleSets;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** Reports what Drools has staged for a pattern, and leaves it there for Phreak to take next. */
final class Peek implements Runnable {
  final NodeSource source;
  final Family family;
  private final ShadowHost host;
  private final Source.Intake intake;
  private final Map<TupleImpl, Row> rows = new IdentityHashMap<>();

  /** The changes that have been read and not yet reported. See {@link NodeSource#isFrozen}. */
  private final List<Runnable> changes = new ArrayList<>();

  /** The first tuple of each staged list, when it was last read. */
  private final @Nullable TupleImpl[] heads = new TupleImpl[3];

  private final boolean ofCalls;
  private int facts;
  private boolean read;

  /** Whether it has read for the evaluation at hand, which asks once more for each branch. */
  private boolean current;

  Peek(NodeSource source, ShadowHost host, Family family, Source.Intake intake) {
    this.source = source;
    this.host = host;
    this.family = family;
    this.intake = intake;
    ofCalls = source.root && source.node.getAssociatedRules()[0] instanceof QueryImpl;
  }

  /** Tells whether every fact that Drools has counted has been read, or is staged to be. */
  boolean isInStep() {
    if (ofCalls) {
      return true;
    }
    TupleSets staged = source.staged(host.session);
    int expected = facts;
    if (staged != null) {
      expected += length(staged.getInsertFirst()) - length(staged.getDeleteFirst());
    }
    return expected == counted();
  }

  private int counted() {
    if (!source.root) {
      return BetaNode.getBetaMemory((BetaNode) source.node, host.session).getCounter();
    }
    Object memory = host.session.getNodeMemories().peekNodeMemory(source.node.getLeftTupleSource());
    return memory instanceof LeftInputAdapterNode.LiaNodeMemory root ? root.getCounter() : 0;
  }

  private static int length(@Nullable TupleImpl first) {
    int length = 0;
    for (TupleImpl tuple = first; tuple != null; tuple = tuple.getStagedNext()) {
      length++;
    }
    return length;
  }

  @Override
  public void run() {
    TupleSets staged = source.staged(host.session);
    boolean frozen = read && source.isFrozen();
    read = true;
    if (staged != null && !current) {
      read(staged, frozen && source.root);
    }
    current = true;
    if (!changes.isEmpty() && (source.root || !frozen || host.tookRoots)) {
      intake.begin();
      changes.forEach(Runnable::run);
      changes.clear();
    }
  }

  private void read(TupleSets staged, boolean onlyInserts) {
    heads[0] = staged.getDeleteFirst();
    heads[1] = staged.getUpdateFirst();
    heads[2] = staged.getInsertFirst();
    if (!onlyInserts) {
      each(heads[0], (tuple, cause) -> ifKnown(rows.remove(tuple), cause, intake::delete));
      each(heads[1], (tuple, cause) -> ifKnown(rows.get(tuple), cause, intake::update));
    }
    each(heads[2], this::insert);
    facts += length(heads[2]) - length(heads[0]);
    host.tookRoots |= source.root && heads[2] != null;
  }

  private void each(@Nullable TupleImpl first, BiConsumer<TupleImpl, Object> change) {
    for (TupleImpl next = first; next != null; next = next.getStagedNext()) {
      TupleImpl tuple = next;
      Object cause = host.causeOf(tuple);
      changes.add(() -> change.accept(tuple, cause));
    }
  }

  private static void ifKnown(@Nullable Row fact, Object cause, BiConsumer<Row, Object> change) {
    if (fact != null) {
      change.accept(fact, cause);
    }
  }

  private void insert(TupleImpl tuple, Object cause) {
    InternalFactHandle handle = Tuples.handleOf(tuple);
    Row fact = intake.insert(handle, cause);
    if (ofCalls && handle.getObject() instanceof DroolsQueryImpl call && !call.isOpen()) {
      host.call = call;
      host.calls.add(() -> intake.delete(fact, null));
    } else {
      rows.put(tuple, fact);
    }
  }

  /** Ends an evaluation, and tells whether Phreak has taken all that was read. */
  boolean finish() {
    TupleSets staged = source.staged(host.session);
    boolean untaken =
        staged != null
            && ((heads[0] != null && heads[0] == staged.getDeleteFirst())
                || (heads[1] != null && heads[1] == staged.getUpdateFirst())
                || (heads[2] != null && heads[2] == staged.getInsertFirst()));
    Arrays.fill(heads, null);
    current = false;
    return !untaken;
  }

  void touch(TupleImpl tuple) {
    Row fact = rows.get(tuple);
    if (fact != null) {
      intake.touch(fact, source);
    }
  }
}
