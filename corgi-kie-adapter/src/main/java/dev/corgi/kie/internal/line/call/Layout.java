package dev.corgi.kie.internal.line.call;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/** Where the indexes of a tuple, up to one, are among the positions of a graph. Immutable. */
public final class Layout {
  public static final Layout FIRST = new Layout(null, 0, null);

  /** What stands at an index in place of one position's value. */
  interface Derived {
    /**
     * Returns the handle for a row, in which any position may be unbound.
     *
     * @param brief whether it is let go before any fact can change
     */
    Object handleFor(@Nullable Row row, boolean brief);

    /** Returns what such a handle would hold now. */
    Object objectFor(@Nullable Row row);

    /** Returns the positions that a declaration at this index reads. */
    int[] reads(Declaration declaration);
  }

  private final @Nullable Layout parent;
  private final int index;
  private final int position;
  private final @Nullable Derived derived;
  private final boolean plain;

  Layout(@Nullable Layout parent, int position, @Nullable Derived derived) {
    this.parent = parent;
    this.position = position;
    this.derived = derived;
    index = parent == null ? 0 : parent.index + 1;
    plain = derived == null && (parent == null || parent.plain);
  }

  /** Returns the layout with one more index, which has the next position. */
  public Layout next() {
    return new Layout(this, position + 1, null);
  }

  /** Tells whether each index is the position of that number, so that no row needs a view. */
  public boolean isPlain() {
    return plain;
  }

  public int index() {
    return index;
  }

  /** Returns the last position that it covers. */
  public int position() {
    return position;
  }

  /** Returns the last position that one of its indexes covers. */
  public int positionOf(int earlier) {
    return at(earlier).position;
  }

  /** Tells whether one of its indexes stands for arguments or results, and not for a position. */
  public boolean derives(int earlier) {
    return at(earlier).derived != null;
  }

  private Layout at(int earlier) {
    Layout layout = this;
    while (layout.index > earlier) {
      layout = requireNonNull(layout.parent);
    }
    return layout;
  }

  /** Returns the positions that some declarations read, ascending. Later indexes do not count. */
  public int[] reads(Declaration @Nullable ... declarations) {
    return declarations == null
        ? new int[0]
        : Arrays.stream(declarations)
            .filter(one -> one != null && !one.isGlobal() && one.getPattern() != null)
            .filter(one -> one.getTupleIndex() >= 0 && one.getTupleIndex() <= index)
            .flatMapToInt(one -> at(one.getTupleIndex()).readsOwn(one))
            .distinct()
            .sorted()
            .toArray();
  }

  private IntStream readsOwn(Declaration declaration) {
    return derived == null ? IntStream.of(position) : Arrays.stream(derived.reads(declaration));
  }

  /** Returns a row whose positions are the indexes of a tuple. What is unbound stays so. */
  public Row view(Row row) {
    return plain ? row : requireNonNull(viewOf(row, false));
  }

  /** Returns a view that is let go before any fact can change, and so reads each just once. */
  public Row glance(Row row) {
    return plain ? row : requireNonNull(viewOf(row, true));
  }

  private @Nullable Row viewOf(@Nullable Row row, boolean brief) {
    Row own = startOf(row);
    if (plain) {
      return own;
    }
    Row before = parent == null ? null : parent.viewOf(own, brief);
    if (derived != null) {
      return new Row(
          before, index, derived.handleFor(own, brief), own == null ? null : own.cause());
    }
    return own != null && own.position() == position
        ? new Row(before, index, own.value(), own.cause())
        : before;
  }

  /** Returns the object at one index of a row's view, without making the view. */
  public Object objectAt(@Nullable Row row, int earlier) {
    Layout layout = at(earlier);
    Row own = layout.startOf(row);
    return layout.derived != null
        ? layout.derived.objectFor(own)
        : TupleChain.handle(requireNonNull(own).value()).getObject();
  }

  private @Nullable Row startOf(@Nullable Row row) {
    Row own = row;
    while (own != null && own.position() > position) {
      own = own.parent();
    }
    return own;
  }

  /** Tells whether a row has a value at each of some positions. */
  static boolean binds(@Nullable Row row, int[] positions) {
    int next = positions.length - 1;
    for (Row part = row; part != null && next >= 0; part = part.parent()) {
      next -= part.position() == positions[next] ? 1 : 0;
    }
    return next < 0;
  }
}
