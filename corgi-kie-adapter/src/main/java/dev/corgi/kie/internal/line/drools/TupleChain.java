package dev.corgi.kie.internal.line.drools;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.network.CountedMembers;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.own.Tuples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/**
 * Shows rows to Drools as tuples, reusing the part that a row shares with the last. A tuple is
 * never changed once made: MVELConstraint hands it to another thread, and a match outlives its row.
 */
public final class TupleChain {
  /** Stands in for a fact that the reader does not look at. Generated code counts on the shape. */
  private static final InternalFactHandle UNREAD = new DefaultFactHandle(0, "unread");

  private final Shape shape;
  private final LeftTuple[] tuples;
  private final @Nullable Row[] shown;
  private LeftTuple @Nullable [] lent;

  /** What all chains of a path have in common. */
  public static final class Shape {
    private final boolean[] hasHandle;
    private final boolean[] accumulated;
    private final Sink[] sinks;

    /** Describes a path whose last node is the one that reads the tuples. */
    public Shape(LeftTupleNode[] nodes) {
      hasHandle = new boolean[nodes.length - 1];
      accumulated = new boolean[hasHandle.length];
      sinks = new Sink[hasHandle.length];
      for (int position = 0; position < sinks.length; position++) {
        hasHandle[position] = Nodes.hasHandle(nodes[position]);
        accumulated[position] =
            nodes[position + 1] instanceof AccumulateNode && hasHandle[position];
        sinks[position] = (Sink) nodes[position + 1];
      }
    }

    public static Shape upTo(LeftTupleNode reader) {
      return new Shape(Nodes.pathTo(reader));
    }
  }

  public TupleChain(Shape shape) {
    this.shape = shape;
    tuples = new LeftTuple[shape.sinks.length];
    shown = new Row[tuples.length];
  }

  /**
   * Casts the value of a row. Before JDK 23 a cast to an interface is slow when another cast of the
   * same class comes between.
   */
  public static InternalFactHandle handle(@Nullable Object value) {
    return value instanceof DefaultFactHandle usual
        ? usual
        : (InternalFactHandle) requireNonNull(value);
  }

  /** Returns the object at a position of a row. */
  public static Object objectAt(Row row, int position) {
    return handle(row.at(position).value()).getObject();
  }

  /** Returns the tuple that the last node would receive. */
  public LeftTuple whole(Row row) {
    return tuple(row, tuples.length - 1);
  }

  /** Lets go of the last row that {@link #whole} or {@link #end} has shown. */
  public void clear() {
    Arrays.fill(tuples, null);
    Arrays.fill(shown, null);
  }

  /** The same for a reader that keeps no tuple: each call changes and returns the same one. */
  public LeftTuple lend(Row row) {
    LeftTuple[] own = lent;
    if (own == null) {
      own = new LeftTuple[tuples.length];
      for (int position = 0; position < own.length; position++) {
        own[position] =
            create(position, position == 0 ? null : own[position - 1], handleAt(null, position));
      }
      lent = own;
    }
    Row part = row;
    for (int position = own.length - 1; position >= 0; position--) {
      boolean bound = part != null && part.position() == position;
      if (shape.hasHandle[position]) {
        own[position].setFactHandle(part != null && bound ? handle(part.value()) : UNREAD);
      }
      part = part != null && bound ? part.parent() : part;
    }
    return own[own.length - 1];
  }

  private LeftTuple tuple(@Nullable Row row, int position) {
    Row own = row != null && row.position() == position ? row : null;
    if (own != null && shown[position] == own) {
      return tuples[position];
    }
    InternalFactHandle handle = handleAt(own, position);
    Sink sink = shape.sinks[position];
    LeftTuple parent = position == 0 ? null : tuple(own != null ? own.parent() : row, position - 1);
    LeftTuple tuple;
    if (handle != null && shape.accumulated[position] && own instanceof StagedTuple stored) {
      tuple =
          parent == null
              ? new Folded(handle, sink, stored)
              : new Folded(handle, parent, sink, stored);
    } else {
      tuple = create(position, parent, handle);
    }
    shown[position] = own;
    tuples[position] = tuple;
    return tuple;
  }

  private LeftTuple create(
      int position, @Nullable LeftTuple parent, @Nullable InternalFactHandle handle) {
    Sink sink = shape.sinks[position];
    if (parent == null) {
      return new LeftTuple(handle, sink, false);
    }
    return handle != null
        ? new LeftTuple(handle, parent, sink)
        : new LeftTuple(parent, sink, null, false);
  }

  /** Returns a new tuple of the kind that the last node, an end of a path, takes. */
  public TupleImpl end(Row row) {
    return end(row, shape.sinks[tuples.length - 1]);
  }

  /** Returns a new tuple for an end that is not the path's own. */
  public TupleImpl end(Row row, Sink sink) {
    int last = tuples.length - 1;
    Row own = row.position() == last ? row : null;
    return Tuples.create(
        sink,
        last == 0 ? null : tuple(own != null ? own.parent() : row, last - 1),
        handleAt(own, last));
  }

  private @Nullable InternalFactHandle handleAt(@Nullable Row row, int position) {
    if (!shape.hasHandle[position]) {
      return null;
    }
    return row == null ? UNREAD : handle(row.value());
  }

  /** The prefix of an accumulate, which InternalMatch.getObjectsDeep asks for what was added. */
  private static final class Folded extends LeftTuple {
    private static final long serialVersionUID = 1;

    private final transient StagedTuple prefix;

    Folded(InternalFactHandle handle, Sink sink, StagedTuple prefix) {
      super(handle, sink, false);
      this.prefix = prefix;
    }

    Folded(InternalFactHandle handle, LeftTuple parent, Sink sink, StagedTuple prefix) {
      super(handle, parent, sink);
      this.prefix = prefix;
    }

    @Override
    public Collection<@Nullable Object> getAccumulatedObjects() {
      if (prefix.memo() instanceof CountedMembers members) {
        members.store();
      }
      List<@Nullable Object> added = new ArrayList<>();
      boolean grouped = ((AccumulateNode) Tuples.sinkOf(this)).getAccumulate().isGroupBy();
      for (BetaTuple member = grouped ? null : prefix.firstChild();
          member != null;
          member = member.nextOfPrefix()) {
        added.add(
            member.memo() instanceof TupleImpl match ? match.getContextObject() : member.memo());
      }
      return added;
    }
  }
}
