package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Rank;
import dev.corgi.core.internal.store.Link;
import org.jspecify.annotations.Nullable;

/** A match that a search has delivered. */
public final class Held extends Link {
  // Owned by Backlog.
  long ordinal;
  Found found;

  /** The time of the batch that delivered it last, and the time up to which that counts. */
  long batch;

  long seen;

  /** Whether it has been renewed since it was acted on. */
  boolean due;

  // Owned by ByRank.
  @Nullable Rank rank;

  // Owned by MatchTable, and 0 until that has listed it.
  int hash;

  // Owned by Ledger.
  boolean followed = true;
  boolean suspect;

  Held(Found found, long ordinal) {
    super(found.parent(), found.position(), found.value(), found.cause());
    this.found = found;
    this.ordinal = ordinal;
  }

  /** Returns how many matches were delivered before it. */
  public long ordinal() {
    return ordinal;
  }

  /** Returns its rank, if it was delivered by one. */
  public @Nullable Rank rank() {
    return rank;
  }

  void take(Found same) {
    found = same;
    renew(same);
  }
}
