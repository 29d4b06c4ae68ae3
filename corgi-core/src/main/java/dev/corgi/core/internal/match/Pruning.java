package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The pruned domains of one iterator, in levels: for the whole batch, for the current seed, and for
 * each bound variable. A level is computed when the dead ends since the last one have cost as much
 * as it will, and holds until its binding changes.
 */
final class Pruning {
  /** Returned when the batch has no match left. */
  static final int BATCH = -2;

  /** Returned when the current seed has no match left. */
  static final int SEED = -1;

  private static final int FIRST_BINDING = 2;

  private final ForwardPass pass;
  private final int base;
  private final int last;
  private final Domain[][] levels;
  private int valid;

  Pruning(Memory memory, Stage[] stages, int base, int last) {
    pass = new ForwardPass(memory, stages, base, last);
    this.base = base;
    this.last = last;
    levels = new Domain[FIRST_BINDING + stages.length][];
  }

  long cost() {
    return pass.cost();
  }

  @Nullable Domain domain(int position) {
    return valid == 0 ? null : levels[valid - 1][position];
  }

  void reset() {
    valid = 0;
    Arrays.fill(levels, null);
  }

  void seedChanged() {
    valid = Math.min(valid, 1);
  }

  void bindingChanged(int position) {
    valid = Math.min(valid, FIRST_BINDING + position - base);
  }

  /**
   * Computes the next level for an iterator whose positions before {@code depth} are bound.
   *
   * @return the position at which to go on with the next candidate, or {@link #SEED} or {@link
   *     #BATCH}
   */
  int deepen(MatchIterator iterator, int depth, long now) {
    int bound = base + valid - FIRST_BINDING;
    while (valid >= FIRST_BINDING && bound < depth && levels[valid - 1][bound] == null) {
      levels[valid] = levels[valid - 1];
      valid++;
      bound++;
    }
    if (bound >= depth) {
      return depth;
    }
    Domain[] domains = valid == 0 ? pass.all(iterator.until) : levels[valid - 1].clone();
    if (valid == 1) {
      restrictToPart(domains, iterator);
    } else if (valid > 1) {
      Entry binding = iterator.row[bound];
      domains[bound] = domains[bound].keep(entry -> entry == binding);
    }
    if (!(dropDoomed(domains, iterator.until, now) && pass.narrow(domains, iterator.until))) {
      return valid == 0 ? BATCH : valid == 1 ? SEED : bound;
    }
    levels[valid++] = domains;
    for (int position = base; position < depth; position++) {
      if (domains[position] != null && !domains[position].contains(iterator.row[position])) {
        return position;
      }
    }
    return depth;
  }

  private void restrictToPart(Domain[] domains, MatchIterator iterator) {
    for (int position = base; position <= last; position++) {
      if (domains[position] != null) {
        Entry fixed = iterator.fixed[position];
        long after = iterator.bornAfter(position);
        long upTo = iterator.bornUpTo(position);
        domains[position] =
            domains[position].keep(
                e -> e.born() > after && e.born() <= upTo && (fixed == null || e == fixed));
      }
    }
  }

  /** Drops the entries of an old batch whose facts, as they are now, are part of no match. */
  private boolean dropDoomed(Domain[] domains, long until, long now) {
    if (now == until) {
      return true;
    }
    Domain[] current = pass.all(now);
    for (int position = base; position <= last; position++) {
      Domain old = domains[position];
      if (old != null) {
        Set<Entry> facts = new HashSet<>();
        Arrays.stream(old.items).forEach(entry -> facts.add(entry.origin()));
        current[position] = current[position].keep(entry -> facts.contains(entry.origin()));
      }
    }
    if (!pass.narrow(current, now)) {
      return false;
    }
    for (int position = base; position <= last; position++) {
      Domain alive = current[position];
      if (alive != null) {
        domains[position] =
            domains[position].keep(e -> e.latest() != null && alive.contains(e.latest()));
      }
    }
    return true;
  }
}
