package dev.corgi.kie.internal;

import dev.corgi.core.internal.store.Entry;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleFactory;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/**
 * Shows rows to Drools as tuples, reusing the part that a row shares with the last. A tuple is
 * never changed once made: MVELConstraint hands it to another thread, and a match outlives its row.
 */
final class TupleChain {
  /** Stands in for a fact that the reader does not look at. Generated code counts on the shape. */
  private static final InternalFactHandle UNREAD = new DefaultFactHandle(0, "unread");

  final LeftTupleNode[] nodes;
  final boolean[] hasHandle;
  private final TupleImpl[] tuples;
  private final Entry[] shown;
  private final Sink[] sinks;

  /** Whether the last value of a row is the terminal node that it goes to. */
  private final boolean branches;

  private int valid;

  /** Creates the chain of a path whose last node is the one that reads the tuples. */
  TupleChain(LeftTupleNode[] nodes) {
    this(nodes, false);
  }

  TupleChain(LeftTupleNode[] nodes, boolean branches) {
    this.branches = branches;
    this.nodes = nodes;
    tuples = new TupleImpl[nodes.length - 1];
    shown = new Entry[tuples.length];
    hasHandle = new boolean[tuples.length];
    sinks = new Sink[tuples.length];
    for (int position = 0; position < tuples.length; position++) {
      hasHandle[position] = Nodes.hasHandle(nodes[position]);
      sinks[position] = (Sink) nodes[position + 1];
    }
  }

  /**
   * Casts the value of an entry. Before JDK 23 a cast to an interface is slow when another cast of
   * the same class comes between, which took a quarter of the time of a truth table.
   */
  static InternalFactHandle handle(Object value) {
    return value instanceof DefaultFactHandle usual ? usual : (InternalFactHandle) value;
  }

  /** Returns the tuple of a row's first positions. */
  TupleImpl prefix(Entry[] row, int length) {
    int position = 0;
    int reusable = Math.min(valid, length);
    while (position < reusable && shown[position] == row[position]) {
      position++;
    }
    for (; position < length; position++) {
      InternalFactHandle handle = handleAt(row, position);
      Sink sink = sinks[position];
      if (position == 0) {
        tuples[0] = new LeftTuple(handle, sink, false);
      } else if (handle != null) {
        tuples[position] = new LeftTuple(handle, tuples[position - 1], sink);
      } else {
        tuples[position] = new LeftTuple(tuples[position - 1], sink, null, false);
      }
      shown[position] = row[position];
      valid = position + 1;
    }
    return tuples[length - 1];
  }

  /** Returns the node at which a row of a rule ends. */
  RuleTerminalNode terminalOf(Entry[] row) {
    return (RuleTerminalNode) (branches ? row[row.length - 1].value() : nodes[row.length]);
  }

  /** Returns the tuple that the last node would receive. */
  TupleImpl whole(Entry[] row) {
    return prefix(row, tuples.length);
  }

  /** Returns a new tuple of the kind that the last node, an end of a path, takes. */
  TupleImpl end(Entry[] row) {
    int last = tuples.length - 1;
    InternalFactHandle handle = handleAt(row, last);
    Sink sink = branches ? (Sink) row[last].value() : sinks[last];
    if (last == 0) {
      return TupleFactory.createLeftTuple(sink, handle, false);
    }
    TupleImpl parent = prefix(row, last);
    return handle != null
        ? TupleFactory.createLeftTuple(handle, parent, sink)
        : TupleFactory.createLeftTuple(parent, sink, null, false);
  }

  private @Nullable InternalFactHandle handleAt(Entry[] row, int position) {
    if (!hasHandle[position]) {
      return null;
    }
    return row[position] == null ? UNREAD : handle(row[position].value());
  }
}
