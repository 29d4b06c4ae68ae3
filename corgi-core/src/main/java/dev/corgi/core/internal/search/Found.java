package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A row of a search. */
public final class Found extends Row {
  private @Nullable Object identity;
  private final long signature;
  private long newest;

  Found(
      @Nullable Row parent,
      int position,
      @Nullable Object value,
      @Nullable Object cause,
      @Nullable Object identity,
      long signature,
      long newest) {
    super(parent, position, value, cause);
    this.identity = identity;
    this.signature = signature;
    this.newest = parent instanceof Found before ? Math.max(before.newest, newest) : newest;
  }

  /** Has the last row of a match, which nothing else holds, stand for another fact. */
  void become(Entry entry) {
    pointAt(requireNonNull(entry.value()));
    setCause(entry.cause());
    identity = entry.origin();
    newest = Math.max(parent() instanceof Found before ? before.newest : 0, entry.announced());
  }

  /** Returns what tells it from the other rows of its prefix: for a fact, its first entry. */
  public @Nullable Object identity() {
    return identity;
  }

  /** Returns a number that no other fact of its position has, or else a hash of its identity. */
  public long identityNumber() {
    return identity instanceof Entry entry ? entry.number() : Objects.hashCode(identity);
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
      if (!Objects.equals(own.identity, that.identity)) {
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

  /** Tells whether another row of the same steps has the same facts, and no change in between. */
  boolean isSameAs(Found earlier) {
    Row other = earlier;
    for (Row row = this;
        row != other && row instanceof Found own && other instanceof Found that;
        row = row.parent()) {
      if (!Objects.equals(own.identity, that.identity) || own.value() != that.value()) {
        return false;
      }
      other = that.parent();
    }
    return !differsFrom(earlier);
  }

  /** Returns the same value after another prefix. */
  Found after(Row prefix) {
    return new Found(prefix, position(), value(), cause(), identity, signature, newest);
  }
}
