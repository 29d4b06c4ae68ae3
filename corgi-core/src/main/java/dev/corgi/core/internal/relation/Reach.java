package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The facts that the changes of one variable can meet, as far as keys tell that are never read
 * again. Nothing else need be looked at, so a change to a keyed join takes the time of its
 * partners, and not that of the whole memory. No tuning constant has a say in this, because it
 * shows.
 */
public final class Reach {
  private final World world;
  private final List<Tie> ties = new ArrayList<>();

  private final Map<Variable, Optional<Map<Variable, Domain>>> known = new IdentityHashMap<>();
  private long knownAt = -1;

  /** Equal keys that every fact of one variable must share with a given fact of another. */
  private record Tie(Variable given, int[] from, Variable found, int[] to) {
    /** Tells whether it leads into a test or a fold. */
    boolean descends() {
      return found.step().position() > given.step().position() && !found.table().isJoined();
    }
  }

  Reach(World world) {
    this.world = world;
    for (Variable later : world.variables()) {
      Step step = later.step();
      for (int position : step.reads()) {
        if (step.at(position).kind().joins()) {
          tie(world.variable(step.at(position)), later);
        }
      }
    }
  }

  private void tie(Variable earlier, Variable later) {
    List<Term> terms =
        later.terms().stream()
            .filter(
                term ->
                    term.position() == earlier.step().position()
                        && term.operator() == Operator.EQUAL
                        && later.table().isFixed(term.own())
                        && earlier.table().isFixed(term.other()))
            .toList();
    if (!terms.isEmpty()) {
      int[] own = terms.stream().mapToInt(Term::own).toArray();
      int[] other = terms.stream().mapToInt(Term::other).toArray();
      ties.add(new Tie(earlier, other, later, own));
      ties.add(new Tie(later, own, earlier, other));
    }
  }

  /** Reads again what any change of the present time can meet. */
  void reread(Consumer<Key> stale) {
    long now = world.now();
    Set<Variable> whole = new HashSet<>();
    for (Variable changed : world.variables()) {
      Map<Variable, Domain> reached =
          changed.table().changed() == now ? spread(changed, now) : null;
      if (reached == null) {
        continue;
      }
      // A test or a fold is made anew for the prefixes that are reached, with all their partners.
      reached.keySet().removeIf(variable -> !variable.table().isJoined());
      for (Tie tie : ties) {
        Domain given = reached.get(tie.given);
        if (given != null && tie.descends()) {
          follow(tie, given, now, reached);
        }
      }
      for (Variable variable : world.variables()) {
        Domain some = reached.get(variable);
        if (some != null || whole.add(variable)) {
          variable.table().reread(some != null ? some : variable.table().all(), stale);
        }
      }
    }
  }

  /**
   * Returns, by variable, the entries in the matches that the changes of a committed time can make,
   * renew or end. It leaves out the variables of which any may be, and is null if there is no
   * match.
   */
  public @Nullable Map<Variable, Domain> of(Variable changed, long time) {
    if (knownAt != time) {
      known.clear();
      knownAt = time;
    }
    return known
        .computeIfAbsent(changed, key -> Optional.ofNullable(spread(key, time)))
        .orElse(null);
  }

  private @Nullable Map<Variable, Domain> spread(Variable changed, long time) {
    Table table = changed.table();
    Domain seeds = table.arrivals(time);
    if (!table.isJoined()) {
      List<Entry> all = new ArrayList<>();
      table.departures(time, (entry, cause) -> all.add(entry));
      seeds.addTo(all);
      seeds = Domain.of(all);
    }
    Map<Variable, Domain> reached = new IdentityHashMap<>(4);
    reached.put(changed, seeds);
    Deque<Variable> due = new ArrayDeque<>(List.of(changed));
    for (Variable given = due.poll(); given != null; given = due.poll()) {
      Domain entries = requireNonNull(reached.get(given));
      if (entries.size() == 0) {
        return null;
      }
      for (Tie tie : ties) {
        if (tie.given == given && !tie.descends() && follow(tie, entries, time, reached)) {
          due.add(tie.found);
        }
      }
    }
    return reached;
  }

  /** Tells whether a tie has narrowed a variable. One that has been narrowed is left as it is. */
  private static boolean follow(Tie tie, Domain given, long time, Map<Variable, Domain> reached) {
    Domain all = tie.found.table().all();
    HashMapping mapping = reached.containsKey(tie.found) ? null : all.hashedBy(tie.to);
    if (mapping == null || !mapping.catchUp()) {
      return false;
    }
    Set<Long> hashes = new HashSet<>();
    List<Entry> found = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      long hash = 0;
      for (int column : tie.from) {
        if (given.get(i).object(column) == KeyValue.ODD) {
          return false;
        }
        hash = HashMapping.mix(hash, given.get(i).bits(column));
      }
      for (int at = hashes.add(hash) ? mapping.first(hash, false) : HashMapping.END;
          at != HashMapping.END;
          at = mapping.after(at, false)) {
        if (all.get(at).lives(time, time)) {
          found.add(all.get(at));
        }
      }
    }
    reached.put(tie.found, Domain.of(found));
    return true;
  }
}
