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
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The facts that the present changes of one variable can meet, as far as keys tell that are never
 * read again. Only these need their other keys read again, so a change to a keyed join takes the
 * time of its partners, and not that of the whole memory.
 */
final class Reach {
  private final World world;
  private final List<Tie> ties = new ArrayList<>();

  /** Equal keys that every fact of one variable must share with a given fact of another. */
  private record Tie(Variable given, int[] from, Variable found, int[] to) {}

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
      if (earlier.table().isJoined()) {
        ties.add(new Tie(later, own, earlier, other));
      }
    }
  }

  /** Reads again what any change of the present time can meet. */
  void reread(Consumer<Key> stale) {
    Set<Variable> whole = new HashSet<>();
    for (Variable changed : world.variables()) {
      Map<Variable, Domain> reached =
          changed.table().changed() == world.now() ? from(changed) : null;
      for (int i = 0; reached != null && i < world.variables().size(); i++) {
        Variable variable = world.variables().get(i);
        Domain some = reached.get(variable);
        if (some != null || whole.add(variable)) {
          variable.table().reread(some != null ? some : variable.table().all(), stale);
        }
      }
    }
  }

  /** Leaves out the variables whose facts may all be met. Returns null if no match can be. */
  private @Nullable Map<Variable, Domain> from(Variable changed) {
    Table table = changed.table();
    Domain seeds = table.arrivals(world.now());
    Map<Variable, Domain> reached = new IdentityHashMap<>();
    if (!table.isJoined()) {
      List<Entry> all = new ArrayList<>();
      table.departures(world.now(), (entry, cause) -> all.add(entry));
      for (int i = 0; i < seeds.size(); i++) {
        all.add(seeds.get(i));
      }
      seeds = Domain.of(all);
    }
    reached.put(changed, seeds);
    Deque<Variable> due = new ArrayDeque<>(List.of(changed));
    for (Variable given = due.poll(); given != null; given = due.poll()) {
      Domain known = requireNonNull(reached.get(given));
      if (known.size() == 0) {
        return null;
      }
      for (Tie tie : ties) {
        if (tie.given == given && tie.found.table().isJoined() && follow(tie, known, reached)) {
          due.add(tie.found);
        }
      }
    }
    // A test or a fold is made anew for the prefixes that are reached, with all their partners.
    reached.keySet().removeIf(variable -> !variable.table().isJoined());
    for (Tie tie : ties) {
      Domain known = reached.get(tie.given);
      if (known != null && !tie.found.table().isJoined()) {
        follow(tie, known, reached);
      }
    }
    return reached;
  }

  /** Tells whether a tie has narrowed a variable. One that has been narrowed is left as it is. */
  private static boolean follow(Tie tie, Domain given, Map<Variable, Domain> reached) {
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
        if (all.get(at).died == Entry.ALIVE) {
          found.add(all.get(at));
        }
      }
    }
    reached.put(tie.found, Domain.of(found));
    return true;
  }
}
