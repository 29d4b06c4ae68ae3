package dev.corgi.core.internal.graph;

/**
 * A condition in the form {@code own operator other}, which a mapping can serve.
 *
 * @param own reads the fact of the condition's step
 * @param other reads the earlier positions
 * @param hashed whether Phreak compares the keys that it read at each fact's last change
 */
public record Relation(Key own, Operator operator, Key other, boolean hashed) {
  /** Returns the relation of one part of a hashed key. */
  public static Relation hashed(Lookup.Reader own, Lookup.Reader other) {
    return new Relation(filed(own), Operator.EQUAL, filed(other), true);
  }

  /** Returns the key that records what an index files a row under. */
  public static Key filed(Lookup.Reader reader) {
    return (row, out) -> out.setFiled(reader.read(row));
  }
}
