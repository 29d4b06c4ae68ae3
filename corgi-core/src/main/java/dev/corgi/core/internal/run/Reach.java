package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Semijoin;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The facts that Phreak would look at for a change at one level: those that its hash indexes lead
 * to. A search need try no others, and their keys are the ones to check for unannounced changes.
 */
final class Reach {
  private final Level[] path;
  private final int changed;

  /** The semijoins to follow, in order. A level that none leads to is reached whole. */
  private final List<Tie> ties = new ArrayList<>();

  /** By position, the columns that Phreak would read again. */
  private final int[][] reread;

  private record Tie(int from, int to, Semijoin semijoin) {}

  Reach(Level last, int changed) {
    this.changed = changed;
    path = last.path;
    boolean[] tied = new boolean[path.length];
    tied[changed] = true;
    // The rows before the change exist already, so their ties hold in both directions.
    for (int known = -1; known < ties.size(); known++) {
      int from = known < 0 ? changed : ties.get(known).to;
      for (int to = last.base; to < changed; to++) {
        tie(from, to, tied);
      }
    }
    for (int to = changed + 1; to < path.length; to++) {
      for (int from = to - 1; from >= last.base; from--) {
        tie(from, to, tied);
      }
    }
    reread = columnsRead(last.base);
  }

  private void tie(int from, int to, boolean[] tied) {
    if (!tied[from] || tied[to] || (to < changed && !path[to].joins())) {
      return;
    }
    Level later = path[Math.max(from, to)];
    List<Term> terms =
        later.variable().terms().stream()
            .limit(later.hashed())
            .filter(term -> term.position() == Math.min(from, to))
            .toList();
    if (!terms.isEmpty()) {
      int[] own = terms.stream().mapToInt(Term::own).toArray();
      int[] other = terms.stream().mapToInt(Term::other).toArray();
      Table table = path[to].table();
      ties.add(
          new Tie(
              from,
              to,
              to > from ? new Semijoin(other, table, own) : new Semijoin(own, table, other)));
      tied[to] = true;
    }
  }

  /** A hashed key of a fact is read only when that fact changes. */
  private int[][] columnsRead(int base) {
    BitSet[] columns = new BitSet[path.length];
    Arrays.setAll(columns, position -> new BitSet());
    for (int position = Math.max(changed, base + 1); position < path.length; position++) {
      for (Term term : path[position].variable().terms()) {
        columns[term.position()].set(term.other());
        if (term.condition() >= path[position].hashed()) {
          columns[position].set(term.own());
        }
      }
    }
    int[][] read = new int[path.length][];
    Arrays.setAll(
        read,
        position ->
            columns[position].stream()
                .filter(column -> !path[position].table().key(column).isConstant())
                .toArray());
    return read;
  }

  /**
   * Returns, by position, the entries of a time that some changed ones can meet, or null where any
   * can. The levels after one that has none are not reached at all.
   */
  @Nullable Domain[] of(Domain seeds, long time) {
    @Nullable Domain[] reached = new Domain[path.length];
    reached[changed] = seeds;
    for (int i = 0; i < ties.size(); i++) {
      Tie tie = ties.get(i);
      Domain found = tie.semijoin.partnersOf(requireNonNull(reached[tie.from]), time);
      reached[tie.to] = found;
      if (found.size() == 0 && path[tie.to].joins()) {
        Arrays.fill(reached, tie.to < changed ? 0 : tie.to, reached.length, found);
        break;
      }
    }
    return reached;
  }

  /** Returns a key that a fact within reach has changed without an update, or null. */
  @Nullable Key findStale(@Nullable Domain[] reached, long now) {
    for (int position = 0; position < path.length; position++) {
      int[] columns = reread[position];
      if (columns.length == 0) {
        continue;
      }
      Table table = path[position].table();
      Domain entries = reached[position] != null ? reached[position] : table.all();
      for (int i = 0; i < entries.size(); i++) {
        Entry entry = entries.get(i);
        for (int c = 0;
            c < columns.length && entry.announced() < now && entry.lives(now, now);
            c++) {
          if (table.isStale(entry, columns[c])) {
            return table.key(columns[c]);
          }
        }
      }
    }
    return null;
  }
}
