package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import org.jspecify.annotations.Nullable;

/** A row of a search. */
public final class Found extends Row {
  private final @Nullable Entry identity;
  private final long signature;
  private final long newest;

  Found(
      @Nullable Row parent,
      int position,
      @Nullable Object value,
      @Nullable Entry identity,
      long signature,
      long newest) {
    super(parent, position, value, null);
    this.identity = identity;
    this.signature = signature;
    this.newest = parent instanceof Found before ? Math.max(before.newest, newest) : newest;
  }

  /** Returns the first version of its fact, or null if it binds none. */
  public @Nullable Entry identity() {
    return identity;
  }

  /** Returns a number that no other fact of its position has. */
  public long identityNumber() {
    return identity == null ? 0 : identity.number();
  }

  /** Returns a hash of the identities at all its positions. */
  public int identityHash() {
    long mixed = 0;
    for (Row row = this; row instanceof Found found; row = row.parent()) {
      mixed = (mixed + found.identityNumber()) * 0x9E3779B97F4A7C15L;
    }
    return (int) (mixed >>> 32);
  }

  /** Tells whether another row of the same steps has the same identity at each position. */
  public boolean hasIdentityOf(Found match) {
    Row other = match;
    for (Row row = this;
        row != other && row instanceof Found own && other instanceof Found that;
        row = row.parent()) {
      if (own.identity != that.identity) {
        return false;
      }
      other = that.parent();
    }
    return true;
  }

  /** Returns a hash of the versions that its own value was folded from, or 0. */
  public long signature() {
    return signature;
  }

  /** Returns the time of the last announced change of any fact that is in it, or folded into it. */
  public long newest() {
    return newest;
  }

  /** Tells whether a change has reached it since it was found as another row. */
  public boolean differsFrom(Found earlier) {
    Row other = earlier;
    for (Row row = this;
        row instanceof Found own && other instanceof Found that;
        row = row.parent()) {
      if (own.signature != that.signature) {
        return true;
      }
      other = that.parent();
    }
    return newest > earlier.newest;
  }

  /** Returns the same value after another prefix. */
  Found after(Row prefix) {
    return new Found(prefix, position(), value(), identity, signature, newest);
  }
}
