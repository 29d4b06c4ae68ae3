package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Source;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An index by equality. A key matches a bucket that was filed under the same hash, if the key
 * itself says that they are equal. So a hash that changes, or an {@code equals} that is not
 * symmetric, has the effect that it has in a hash table for each side.
 *
 * <p>Where neither can happen the two buckets of a key point to each other, and one lookup both
 * files a tuple and finds its partners.
 */
public final class HashIndex implements Index {
  /** The hash is the whole key, so no box is kept or read. */
  static final byte INTEGER = 1;

  static final byte FIXED = 2;
  static final byte LOOSE = 3;
  private static final int SMALLEST = 4;

  private @Nullable Bucket[] table = new Bucket[SMALLEST];
  private int buckets;
  private int factKeys;
  private int prefixKeys;
  private @Nullable DeferredIndex deferred;

  public boolean isEmpty() {
    return buckets == 0 && deferred == null;
  }

  /** Returns the batch of which some facts have yet to be filed, if there is one. */
  public Source.@Nullable FactBatch deferredFacts() {
    return deferred == null ? null : deferred.batch;
  }

  void setDeferred(@Nullable DeferredIndex facts) {
    deferred = facts;
  }

  @Override
  public int factKeys() {
    return factKeys + (deferred == null ? 0 : deferred.keys());
  }

  public int prefixKeys() {
    return prefixKeys;
  }

  private void countKey(Bucket bucket, int change) {
    if (bucket.facts) {
      factKeys += change;
    } else {
      prefixKeys += change;
    }
  }

  /**
   * Puts a tuple last among those of its present key. As on Phreak, a Timestamp stays among the
   * Dates that equal it.
   */
  public void refile(StagedTuple tuple, @Nullable Object key, boolean facts) {
    if (tuple.chain instanceof Bucket bucket) {
      if (bucket.hash == Objects.hashCode(key)
          && (has(bucket, key) || (bucket.isLoose() && Objects.equals(bucket.key, key)))) {
        if (tuple.next != null) {
          bucket.remove(tuple);
          bucket.append(tuple);
        }
        return;
      }
      remove(tuple);
    }
    add(tuple, key, facts);
  }

  /** Tells whether a bucket holds just the facts that a pass over all of them finds for a key. */
  public boolean agreesWithScan(@Nullable Object key, @Nullable Bucket found) {
    int hash = Objects.hashCode(key);
    boolean[] agrees = {true};
    forEachFiled(
        true,
        fact -> {
          Bucket bucket = (Bucket) requireNonNull(fact.chain);
          agrees[0] &=
              bucket.isLoose() || (bucket.hash == hash && has(bucket, key)) == (bucket == found);
        });
    return agrees[0];
  }

  @Override
  public @Nullable Bucket first(@Nullable Object key, boolean facts) {
    int hash = Objects.hashCode(key);
    if (deferred != null) {
      deferred.take(hash);
    }
    for (Bucket bucket = table[slot(hash)]; bucket != null; bucket = bucket.collision) {
      if (bucket.hash == hash
          && (bucket.sort != LOOSE || bucket.facts == facts)
          && has(bucket, key)) {
        return bucket.facts == facts ? bucket : bucket.opposite;
      }
    }
    return null;
  }

  @Override
  public @Nullable Bucket next(Bucket bucket, @Nullable Object key, boolean facts) {
    return null;
  }

  @Override
  public boolean proves(Bucket bucket, @Nullable Object key) {
    return true;
  }

  @Override
  public Bucket add(StagedTuple tuple, @Nullable Object key, boolean facts) {
    int hash = Objects.hashCode(key);
    if (deferred != null) {
      deferred.take(hash);
    }
    return file(tuple, key, hash, facts);
  }

  Bucket file(StagedTuple tuple, @Nullable Object key, int hash, boolean facts) {
    Bucket bucket = table[slot(hash)];
    while (bucket != null
        && !(bucket.hash == hash
            && (bucket.sort != LOOSE || bucket.facts == facts)
            && has(bucket, key))) {
      bucket = bucket.collision;
    }
    if (bucket == null) {
      bucket = create(key, hash, facts);
    } else if (bucket.facts != facts) {
      bucket = bucket.opposite != null ? bucket.opposite : oppose(bucket);
    }
    if (bucket.isEmpty()) {
      countKey(bucket, 1);
    }
    bucket.append(tuple);
    return bucket;
  }

  private static boolean has(Bucket bucket, @Nullable Object key) {
    return bucket.sort == INTEGER ? key instanceof Integer : Objects.equals(key, bucket.key);
  }

  /** Tells whether the hash of a key, and what it equals, can never change. */
  public static boolean isFixed(@Nullable Object key) {
    return key instanceof CompositeKey parts ? parts.isFixed() : KeyValue.isFixed(key);
  }

  private Bucket create(@Nullable Object key, int hash, boolean facts) {
    if (++buckets > table.length) {
      resize(4 * table.length);
    }
    boolean whole = key instanceof Integer;
    Bucket bucket = new Bucket(whole ? null : key, hash, facts);
    bucket.sort = whole ? INTEGER : isFixed(key) ? FIXED : LOOSE;
    int slot = slot(hash);
    bucket.collision = table[slot];
    table[slot] = bucket;
    return bucket;
  }

  /** Creates the other side's bucket, which is reached only through the one in the table. */
  private static Bucket oppose(Bucket listed) {
    Bucket bucket = new Bucket(listed.key, listed.hash, !listed.facts);
    bucket.sort = listed.sort;
    bucket.opposite = listed;
    listed.opposite = bucket;
    return bucket;
  }

  @Override
  public void remove(StagedTuple tuple) {
    Bucket bucket = (Bucket) requireNonNull(tuple.chain);
    bucket.remove(tuple);
    if (!bucket.isEmpty()) {
      return;
    }
    countKey(bucket, -1);
    Bucket opposite = bucket.opposite;
    if (opposite != null && !opposite.isEmpty()) {
      return;
    }
    int slot = slot(bucket.hash);
    Bucket before = null;
    Bucket listed = requireNonNull(table[slot]);
    while (listed != bucket && listed != opposite) {
      before = listed;
      listed = requireNonNull(listed.collision);
    }
    if (before == null) {
      table[slot] = listed.collision;
    } else {
      before.collision = listed.collision;
    }
    if (--buckets < table.length / 16 && table.length > 16 * SMALLEST) {
      resize(table.length / 4);
    }
  }

  @Override
  public void clear() {
    if (table.length > SMALLEST) {
      table = new Bucket[SMALLEST];
    } else {
      Arrays.fill(table, null);
    }
    buckets = 0;
    factKeys = 0;
    prefixKeys = 0;
    deferred = null;
  }

  @Override
  public void forEach(boolean facts, Consumer<? super StagedTuple> action) {
    if (facts && deferred != null) {
      deferred.takeAll();
    }
    forEachFiled(facts, action);
  }

  private void forEachFiled(boolean facts, Consumer<? super StagedTuple> action) {
    for (Bucket head : table) {
      for (Bucket bucket = head; bucket != null; bucket = bucket.collision) {
        Bucket side = bucket.facts == facts ? bucket : bucket.opposite;
        if (side != null) {
          side.forEach(action);
        }
      }
    }
  }

  private int slot(int hash) {
    return (hash ^ hash >>> 16) & (table.length - 1);
  }

  private void resize(int length) {
    @Nullable Bucket[] old = table;
    table = new Bucket[length];
    for (Bucket head : old) {
      for (Bucket bucket = reversed(head); bucket != null; ) {
        Bucket following = bucket.collision;
        int slot = slot(bucket.hash);
        bucket.collision = table[slot];
        table[slot] = bucket;
        bucket = following;
      }
    }
  }

  /** A key that equals those of two buckets must go on finding the newer one. */
  private static @Nullable Bucket reversed(@Nullable Bucket head) {
    Bucket done = null;
    for (Bucket bucket = head; bucket != null; ) {
      Bucket following = bucket.collision;
      bucket.collision = done;
      done = bucket;
      bucket = following;
    }
    return done;
  }
}
