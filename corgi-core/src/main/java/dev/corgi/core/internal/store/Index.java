package dev.corgi.core.internal.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Files the facts of a pattern and the prefixes that they may extend, each side under its key. */
public interface Index {
  /** Returns the first bucket on one side that a key of the other side may match. */
  @Nullable Bucket first(@Nullable Object key, boolean facts);

  /**
   * The same for the key under which a tuple has just been filed, which its bucket may make
   * needless.
   */
  default @Nullable Bucket partners(Bucket own, @Nullable Object key) {
    return own.knowsPartners() ? own.opposite : first(key, !own.facts);
  }

  /** Returns the next such bucket. The present one may have been emptied. */
  @Nullable Bucket next(Bucket bucket, @Nullable Object key, boolean facts);

  /** Puts a tuple last among those of its key, and returns their bucket. */
  Bucket add(StagedTuple tuple, @Nullable Object key, boolean facts);

  /** Takes a tuple out of its bucket. */
  void remove(StagedTuple tuple);

  /** Tells whether being in a bucket proves the indexed conditions for a key. */
  boolean proves(Bucket bucket, @Nullable Object key);

  /** Returns the bucket that every key is offered last, and that proves nothing, if it has one. */
  default @Nullable Bucket unproven(boolean facts) {
    return null;
  }

  /** Visits one side, bucket by bucket. */
  void forEach(boolean facts, Consumer<? super StagedTuple> action);

  /** Returns how many different keys the facts have. */
  int factKeys();

  /** Lets go of all tuples. */
  void clear();
}
