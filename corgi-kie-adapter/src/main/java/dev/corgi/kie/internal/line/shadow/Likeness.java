package dev.corgi.kie.internal.line.shadow;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Tuples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.drools.base.InitialFact;
import org.drools.base.base.DroolsQuery;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Tells which matches of a path are the same on both matchers. A fact counts by its handle. A
 * computed value is another object on each side, so it counts by what can be known without calling
 * the application's {@code equals}.
 */
final class Likeness {
  /** The nodes of a path whose positions have handles. */
  private final LeftTupleNode[] nodes;

  /**
   * A match, on either matcher.
   *
   * @param end the node that it goes to, which is not its path's own for a conditional consequence
   * @param link CORGI's own object for it, or null for a match of Phreak's
   */
  record Match(Sink end, List<? extends FactHandle> handles, @Nullable StagedTuple link) {
    static Match of(RuleTerminalNodeLeftTuple match) {
      List<FactHandle> handles = new ArrayList<>(4);
      for (TupleImpl tuple = match.skipEmptyHandles(); tuple != null; tuple = tuple.getParent()) {
        handles.add(0, Tuples.handleOf(tuple));
      }
      return new Match(Tuples.sinkOf(match), handles, null);
    }

    static Match of(StagedTuple match, Sink own) {
      List<FactHandle> handles = new ArrayList<>(4);
      for (Row row = match; row != null; row = row.parent()) {
        if (row.value() instanceof FactHandle handle) {
          handles.add(0, handle);
        }
      }
      return new Match(match.value() instanceof Sink branch ? branch : own, handles, match);
    }
  }

  /** An object that equals only itself. */
  private record Same(Object object) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Same same && same.object == object;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(object);
    }
  }

  Likeness(LeftTupleNode[] path) {
    nodes =
        Arrays.stream(path, 0, path.length - 1)
            .filter(Nodes::hasHandle)
            .toArray(LeftTupleNode[]::new);
  }

  /**
   * Returns what is equal for matches that are alike.
   *
   * @param strictly whether the object of a {@code from} must be the very same, which it is unless
   *     the expression makes new ones
   */
  List<@Nullable Object> keyOf(Match match, boolean strictly) {
    List<@Nullable Object> key = new ArrayList<>(match.handles.size() + 1);
    key.add(match.end.getId());
    for (int i = 0; i < match.handles.size(); i++) {
      FactHandle handle = match.handles.get(i);
      Object object = handle.getObject();
      if (nodes[i] instanceof AccumulateNode) {
        key.add(gist(object));
      } else if (nodes[i] instanceof FromNode) {
        key.add(strictly && !isPlain(object) ? new Same(object) : gist(object));
      } else {
        key.add(handle.getId());
      }
    }
    return key;
  }

  /** Tells whether a value is a constant, or a number, text or date of the JDK. */
  private static boolean isPlain(@Nullable Object value) {
    return value instanceof Enum<?>
        || (value instanceof Comparable<?>
            && !(value instanceof StringBuilder || value instanceof StringBuffer)
            && value.getClass().getName().startsWith("java."));
  }

  private static @Nullable Object gist(@Nullable Object value) {
    if (value instanceof Object[] several) {
      return Arrays.stream(several).map(Likeness::gist).toList();
    } else if (value instanceof Collection<?> members) {
      return members.size();
    } else if (value instanceof Double sum) {
      // Members that are added in another order may round otherwise.
      return sum.floatValue();
    } else if (isPlain(value)) {
      return value;
    }
    return value == null ? null : value.getClass();
  }

  /** Returns the types and the ids of a match's facts, and none of their values. */
  List<String> describe(Match match) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < match.handles.size(); i++) {
      Object object = match.handles.get(i).getObject();
      String name = object == null ? "null" : object.getClass().getTypeName();
      String type = name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
      if (nodes[i] instanceof AccumulateNode) {
        parts.add("an accumulated " + (object instanceof Object[] ? "result" : type));
      } else if (nodes[i] instanceof FromNode) {
        parts.add(type + " from an expression");
      } else if (!(object instanceof InitialFact || object instanceof DroolsQuery)) {
        parts.add(type + "#" + match.handles.get(i).getId());
      }
    }
    return parts;
  }
}
