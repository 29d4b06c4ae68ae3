package dev.corgi.core.internal.store;

import org.jspecify.annotations.Nullable;

/** The facts, or the prefixes, that have one key. */
public final class Bucket extends TupleList {
  final @Nullable Object key;
  final int hash;
  final boolean facts;

  // Owned by HashIndex.
  byte sort;
  @Nullable Bucket collision;
  @Nullable Bucket opposite;

  Bucket(@Nullable Object key, int hash, boolean facts) {
    this.key = key;
    this.hash = hash;
    this.facts = facts;
  }

  /** Returns the key as it was when the first member was filed. */
  public @Nullable Object key() {
    return sort == HashIndex.INTEGER ? Integer.valueOf(hash) : key;
  }

  /** Tells whether a tuple of the other side is certain to have another key. */
  public boolean excludes(StagedTuple other) {
    return !isLoose() && other.chain != opposite;
  }

  /** Tells whether its key may change, or may disagree with another about being equal. */
  public boolean isLoose() {
    return sort == HashIndex.LOOSE;
  }

  /** Tells whether it points to the other side's bucket, so that no key is needed to find that. */
  public boolean knowsPartners() {
    return sort == HashIndex.INTEGER || sort == HashIndex.FIXED;
  }
}
