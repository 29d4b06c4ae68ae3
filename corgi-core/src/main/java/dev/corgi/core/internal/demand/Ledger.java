package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.search.Found;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The delivered matches that are still needed. Those that are followed are found by each of their
 * facts. Most are released before anything changes, so none is indexed until that is of use.
 */
final class Ledger {
  private final List<Held> unindexed = new ArrayList<>();

  /** The newest of them, which is nearly always the next to go. */
  private @Nullable Held newest;

  private final Map<Identity, Held> byIdentity = new HashMap<>();
  private final Map<Entry, Users> byFact = new IdentityHashMap<>();
  private final Users followed = new Users();

  /** Those that are kept only for later batches to skip, by the time up to which they count. */
  private final Deque<Held> spent = new ArrayDeque<>();

  /** What tells a match from all others. */
  static final class Identity {
    private final @Nullable Object[] parts;
    private final int hash;

    Identity(Found match) {
      parts = new Object[match.position() + 1];
      long mixed = 0;
      for (Row row = match; row instanceof Found found; row = row.parent()) {
        Object part = found.identity();
        parts[found.position()] = part;
        mixed =
            (mixed + (part instanceof Entry entry ? entry.number() : Objects.hashCode(part)))
                * 0x9E3779B97F4A7C15L;
      }
      hash = (int) (mixed >>> 32);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that
          && hash == that.hash
          && Arrays.equals(parts, that.parts);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Matches, of which those that are no longer followed are dropped once they are half. */
  private static final class Users {
    final ArrayList<Held> matches = new ArrayList<>(2);
    int live;

    void add(Held match) {
      matches.add(match);
      live++;
    }

    void lose() {
      if (2 * --live < matches.size()) {
        matches.removeIf(match -> !match.followed);
        matches.trimToSize();
      }
    }
  }

  void add(Held match) {
    if (newest != null) {
      unindexed.add(newest);
    }
    newest = match;
  }

  @Nullable Held find(Found match) {
    return byIdentity.isEmpty() ? null : byIdentity.get(new Identity(match));
  }

  /** Makes every match that has been added findable. */
  void index() {
    if (newest != null) {
      unindexed.add(newest);
      newest = null;
    }
    for (int i = 0; i < unindexed.size(); i++) {
      Held match = unindexed.get(i);
      if (match.followed) {
        Identity identity = list(match);
        followed.add(match);
        for (Object part : identity.parts) {
          if (part instanceof Entry fact) {
            byFact.computeIfAbsent(fact, key -> new Users()).add(match);
          }
        }
      }
    }
    unindexed.clear();
  }

  private Identity list(Held match) {
    Identity identity = new Identity(match.found);
    match.identity = identity;
    byIdentity.put(identity, match);
    return identity;
  }

  /** Forgets a match. */
  void remove(Held match) {
    unfollow(match);
    if (match.identity != null) {
      byIdentity.remove(match.identity, match);
    }
  }

  /** Keeps a match only until the batches that it counts for are over. */
  void spend(Held match) {
    unfollow(match);
    if (match.identity == null) {
      list(match);
    }
    spent.add(match);
  }

  private void unfollow(Held match) {
    boolean was = match.followed;
    match.followed = false;
    if (match == newest) {
      newest = null;
    } else if (match.identity == null) {
      while (!unindexed.isEmpty() && !unindexed.get(unindexed.size() - 1).followed) {
        unindexed.remove(unindexed.size() - 1);
      }
    } else if (was) {
      followed.lose();
      for (Object part : match.identity.parts) {
        Users users = part instanceof Entry fact ? byFact.get(fact) : null;
        if (users != null) {
          users.lose();
          if (users.live == 0) {
            byFact.remove(part);
          }
        }
      }
    }
  }

  /** Forgets the spent matches that count for no batch from a time on. */
  void expire(long time) {
    while (!spent.isEmpty() && spent.getFirst().seen < time) {
      remove(spent.removeFirst());
    }
  }

  /** Returns how many of the matches that have been indexed are followed. */
  int followed() {
    return followed.live;
  }

  /** Adds to a queue the followed matches of a fact, or all of them. */
  void suspect(@Nullable Entry fact, Deque<Held> suspects) {
    Users users = fact == null ? followed : byFact.get(fact.origin());
    for (int i = 0; users != null && i < users.matches.size(); i++) {
      Held match = users.matches.get(i);
      if (match.followed && !match.suspect) {
        match.suspect = true;
        suspects.add(match);
      }
    }
  }
}
