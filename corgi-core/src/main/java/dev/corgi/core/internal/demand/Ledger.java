package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.search.Found;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The delivered matches that are still needed. Those that are followed are found by each of their
 * facts. Most are released before anything changes, so none is indexed until that is of use.
 */
final class Ledger {
  private final List<Held> unindexed = new ArrayList<>();

  /** The newest of them, which is nearly always the next to go. */
  private @Nullable Held newest;

  private final MatchTable byIdentity = new MatchTable();
  private final Map<Entry, Users> byFact = new IdentityHashMap<>();
  private final Users followed = new Users();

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
    return byIdentity.find(match);
  }

  /** Tells whether nothing here depends on a match's facts, nor is there any match to find. */
  boolean canReuse(Held match) {
    return match == newest && byIdentity.isEmpty();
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
        byIdentity.put(match);
        followed.add(match);
        for (Row row = match.found; row instanceof Found part; row = row.parent()) {
          if (part.identity() instanceof Entry fact) {
            byFact.computeIfAbsent(fact, key -> new Users()).add(match);
          }
        }
      }
    }
    unindexed.clear();
  }

  /** Forgets a match. */
  void remove(Held match) {
    boolean was = match.followed;
    match.followed = false;
    if (match == newest) {
      newest = null;
    } else if (match.hash == 0) {
      while (!unindexed.isEmpty() && !unindexed.get(unindexed.size() - 1).followed) {
        unindexed.remove(unindexed.size() - 1);
      }
    } else if (was) {
      byIdentity.remove(match);
      followed.lose();
      for (Row row = match.found; row instanceof Found part; row = row.parent()) {
        Users users = part.identity() instanceof Entry fact ? byFact.get(fact) : null;
        if (users != null) {
          users.lose();
          if (users.live == 0) {
            byFact.remove(part.identity());
          }
        }
      }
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
