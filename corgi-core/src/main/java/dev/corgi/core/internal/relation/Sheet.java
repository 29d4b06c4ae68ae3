package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some facts and their keys as they were at one time, in arrays. A search that stops early needs
 * entries for few of them, and a key takes 8 or 12 bytes here where an entry takes over 100.
 */
public final class Sheet {
  private final Object[] values;
  private final @Nullable Object[] causes;

  /** By the meaning of their key. */
  private final Map<Object, Strip> strips = new HashMap<>(4);

  /**
   * One key of every fact.
   *
   * @param objects null if all are plain numbers
   * @param doubted whether any is not decisive
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Strip(long[] bits, @Nullable Object @Nullable [] objects, boolean doubted) {}

  /** Lists a number of facts, from the first of a list on. */
  public Sheet(@Nullable Row first, int size) {
    values = new Object[size];
    causes = new Object[size];
    int index = 0;
    for (Row fact = first; fact != null; fact = fact.next()) {
      values[index] = requireNonNull(fact.value());
      causes[index++] = fact.cause();
    }
  }

  int size() {
    return values.length;
  }

  /** Reads a key of the variable at a position, unless one that means the same has been read. */
  Strip read(Key key, int position, Environment environment) {
    return strips.computeIfAbsent(key.meaning(), meaning -> readAll(key, position, environment));
  }

  private Strip readAll(Key key, int position, Environment environment) {
    Row row = new Row(null, position, null, null);
    KeyValue value = new KeyValue();
    long[] bits = new long[values.length];
    @Nullable Object[] objects = null;
    boolean doubted = false;
    for (int fact = 0; fact < bits.length; fact++) {
      row.pointAt(values[fact]);
      value.read(key, row, environment);
      bits[fact] = value.bits();
      if (value.object() != null) {
        objects = objects != null ? objects : new Object[bits.length];
        objects[fact] = value.object();
        doubted = doubted || !KeyValue.isDecisive(value.object());
      }
    }
    return new Strip(bits, objects, doubted);
  }

  /** Makes the first version of a fact, with a column for each of some strips. */
  Entry entry(int fact, Row lent, Strip[] columns, long time) {
    long[] bits = new long[columns.length];
    @Nullable Object[] objects = null;
    for (int column = 0; column < bits.length; column++) {
      bits[column] = columns[column].bits[fact];
      @Nullable Object[] all = columns[column].objects;
      if (all != null && all[fact] != null) {
        objects = objects != null ? objects : new Object[bits.length];
        objects[column] = all[fact];
      }
    }
    lent.pointAt(values[fact]);
    Entry entry = new Entry(lent, null, causes[fact], fact, time, time, bits, objects);
    entry.slot = fact;
    return entry;
  }
}
