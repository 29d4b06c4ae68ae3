package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Search;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the changes of a world's present time concern: which facts, and which positions.
 */
final class Changes {
  /** The positions in the order in which their changes' matches come. */
  final int[] order;

  private final World world;

  Changes(World world) {
    this.world = world;
    // A stored node passes on the rows of its own changes before those of its prefixes.
    List<Step> steps = world.graph().steps();
    order = new int[steps.size()];
    boolean reversed = world.graph().arrival() == Arrival.REVERSED;
    for (int i = steps.size() - 1, front = 0, back = i; i >= 0; i--) {
      order[reversed ? back-- : front++] = steps.get(i).position();
      reversed ^= steps.get(i).arrival() == Arrival.REVERSED;
    }
  }

  /** Names the joined facts whose matches may have ended or been renewed, or null for any. */
  void findSuspects(Consumer<@Nullable Entry> suspect) {
    long now = world.now();
    for (Variable variable : world.variables()) {
      if (variable.table().changed() != now) {
        continue;
      } else if (variable.table().isJoined()) {
        variable.table().departures(now, (entry, cause) -> suspect.accept(entry));
        continue;
      }
      Map<Variable, Domain> reached = world.reach().of(variable, now);
      Domain fewest = reached == null ? new Domain() : fewestJoined(reached);
      if (fewest == null) {
        suspect.accept(null);
        return;
      }
      for (int i = 0; i < fewest.size(); i++) {
        suspect.accept(fewest.get(i));
      }
    }
  }

  private @Nullable Domain fewestJoined(Map<Variable, Domain> reached) {
    Domain fewest = null;
    for (Variable variable : world.variables()) {
      Domain some = variable.table().isJoined() ? reached.get(variable) : null;
      fewest = some != null && (fewest == null || some.size() < fewest.size()) ? some : fewest;
    }
    return fewest;
  }

  /**
   * Returns the positions at which matches may have been made, or none if a veto ignores them all.
   *
   * @param present a search of the present time
   */
  int[] positions(Search present, @Nullable Veto veto) {
    int[] parts = new int[order.length];
    int count = 0;
    boolean wanted = veto == null || !world.graph().isExact();
    for (int position : order) {
      if (present.isChanged(position, cause -> false)) {
        parts[count++] = position;
        wanted = wanted || present.isChanged(position, requireNonNull(veto)::rejectsAll);
      }
    }
    return Arrays.copyOf(parts, wanted ? count : 0);
  }

  /** Tells whether a veto ignores all matches of any change. */
  boolean isAnyIgnored(Search present, Veto veto) {
    for (int position : order) {
      if (present.isChanged(position, cause -> !veto.rejectsAll(cause))) {
        return true;
      }
    }
    return false;
  }
}
