package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some relations, each with the key that the entries of a {@link Scan} are compared with. */
public final class Aim {
  final Term[] terms;
  private final int[] columns;
  private final Operator[] operators;
  final long[] bits;
  final @Nullable Object[] objects;

  /** Whether the last entry passed a term only because a key is odd. */
  boolean unsure;

  Aim(List<Term> relations) {
    terms = relations.toArray(new Term[0]);
    bits = new long[terms.length];
    objects = new Object[terms.length];
    columns = new int[terms.length];
    operators = new Operator[terms.length];
    for (int i = 0; i < terms.length; i++) {
      columns[i] = terms[i].own();
      operators[i] = terms[i].operator();
    }
  }

  /** Sets the key that one term compares with. */
  public void at(int term, long keyBits, @Nullable Object keyObject) {
    bits[term] = keyBits;
    if (objects[term] != keyObject) {
      objects[term] = keyObject;
    }
  }

  /** Takes every term's key from one entry. */
  public void at(Entry other) {
    for (int i = 0; i < terms.length; i++) {
      at(i, other.bits[terms[i].other()], other.object(terms[i].other()));
    }
  }

  /** Takes the key of each term that is not probed from the entry at its position. */
  public void at(Entry[] others) {
    for (int i = 0; i < terms.length; i++) {
      Term term = terms[i];
      if (term.position() != Term.PROBED) {
        Entry other = others[term.position()];
        at(i, other.bits[term.other()], other.object(term.other()));
      }
    }
  }

  /** Tells whether the last entry passed a term only because a key is odd. */
  public boolean isUnsure() {
    return unsure;
  }

  /** Tells whether any of its own keys is odd, and so leads to no entry in a mapping. */
  boolean isOdd() {
    for (Object object : objects) {
      if (object == KeyValue.ODD) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether no key rules an entry out. */
  boolean admits(Entry entry) {
    unsure = false;
    long[] keys = entry.bits;
    @Nullable Object[] others = entry.objects;
    for (int i = 0; i < columns.length; i++) {
      long own = keys[columns[i]];
      // Different hashes tell that two keys differ. That of an odd one is 0.
      boolean plain =
          (objects[i] == null && (others == null || others[columns[i]] == null))
              || (own != bits[i] && own != 0 && bits[i] != 0 && !operators[i].isOrder());
      if (plain ? !operators[i].accepts(own, bits[i]) : !admitsObjects(entry, i)) {
        return false;
      }
    }
    return true;
  }

  private boolean admitsObjects(Entry entry, int i) {
    Term term = terms[i];
    Object own = entry.object(term.own());
    if (own == KeyValue.ODD || objects[i] == KeyValue.ODD) {
      unsure = true;
      return true;
    }
    return KeyValue.holds(entry.bits[term.own()], own, term.operator(), bits[i], objects[i])
        || (own != null && wasEqual(entry, i));
  }

  /** Of an old key that has changed in place, only the hash is left. */
  private boolean wasEqual(Entry entry, int i) {
    int column = terms[i].own();
    return entry.died != Entry.ALIVE
        && terms[i].operator() == Operator.EQUAL
        && entry.bits[column] == bits[i]
        && !KeyValue.isDecisive(entry.object(column));
  }
}
