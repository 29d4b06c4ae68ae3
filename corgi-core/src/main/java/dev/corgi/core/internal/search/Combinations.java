package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.World;
import java.util.ArrayList;
import java.util.List;

/** Turns the matches of a graph that computes no value into arrays of their facts, and back. */
public final class Combinations {
  private final Search search;
  private final JoinStage last;

  public Combinations(World world) {
    search = Search.of(world, world.graph());
    last = search.joins.get(search.joins.size() - 1);
  }

  /** Returns the first entries of a match's facts, in written order. */
  public Entry[] factsOf(Found match) {
    Entry[] facts = new Entry[search.joins.size()];
    for (int i = 0; i < facts.length; i++) {
      facts[i] =
          (Entry) requireNonNull(((Found) match.at(search.joins.get(i).position)).identity());
    }
    return facts;
  }

  /** Returns how many facts the last variable has. */
  public int choices() {
    return last.variable.table().size();
  }

  /** Lists the first entries of those facts, in the order in which a search meets them. */
  public List<Entry> listChoices() {
    Domain present = last.variable.table().all().filter(entry -> entry.latest() == entry);
    List<Entry> facts = new ArrayList<>();
    for (int i = 0; i < present.size(); i++) {
      facts.add(
          present.get(last.order == Scan.Order.BACKWARD ? present.size() - 1 - i : i).origin());
    }
    return facts;
  }

  /** Tells whether some facts that were a match at a time still are. */
  public boolean stillMatch(Entry[] facts, long since) {
    search.startAtPresent();
    int next = 0;
    for (Stage stage : search.stages) {
      JoinStage join = stage.join();
      if (!(join != null ? join.pin(facts[next++], since) : stage.stillHolds(since))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the present match of some facts, and asks no condition. */
  public Found matchOf(Entry[] facts) {
    for (int i = 0; i < facts.length; i++) {
      search.joins.get(i).bind(requireNonNull(facts[i].latest()));
    }
    return search.row();
  }
}
