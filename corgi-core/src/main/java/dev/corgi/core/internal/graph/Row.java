package dev.corgi.core.internal.graph;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The values of a plan's first positions, as a list that shares its start with others. */
public class Row {
  private @Nullable Row parent;
  private @Nullable Object value;
  private short position;
  private @Nullable Object cause;

  /**
   * Creates a row. Positions between it and its parent are unbound.
   *
   * @param value null at a position that binds nothing
   * @param cause the session's note of the change that brought this position about
   */
  public Row(@Nullable Row parent, int position, @Nullable Object value, @Nullable Object cause) {
    this.parent = parent;
    this.position = (short) position;
    this.value = value;
    this.cause = cause;
  }

  public final @Nullable Row parent() {
    return parent;
  }

  public final int position() {
    return position;
  }

  /** Places a fact, which a source may give to steps at different positions. */
  public final void moveTo(int newPosition) {
    position = (short) newPosition;
  }

  public final @Nullable Object value() {
    return value;
  }

  /** Has a row that is only ever lent stand for another fact. */
  public final void pointAt(Object fact) {
    value = fact;
  }

  public final @Nullable Object cause() {
    return cause;
  }

  public final void setCause(@Nullable Object newCause) {
    cause = newCause;
  }

  /** Has it extend another row of the same facts. */
  public final void setParent(@Nullable Row same) {
    parent = same;
  }

  /** Returns the row after this one in the list that holds it, if there is one. */
  public @Nullable Row next() {
    return null;
  }

  /** Counts it and the rows after it in its list, up to some number. */
  public final int countUpTo(int most) {
    int count = 0;
    for (Row row = this; row != null && count < most; row = row.next()) {
      count++;
    }
    return count;
  }

  /** Returns this row's start, up to a position. */
  public final Row at(int earlier) {
    Row row = this;
    while (row.position > earlier) {
      row = requireNonNull(row.parent);
    }
    return row;
  }

  /** Returns the value at a position that binds one. */
  public final Object get(int earlier) {
    return requireNonNull(at(earlier).value);
  }
}
