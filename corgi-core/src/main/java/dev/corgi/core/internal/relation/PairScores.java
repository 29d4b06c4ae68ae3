package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Score;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The score of each pair of entries of two variables, kept as in a {@link TruthTable}. A row that
 * differs from the one before by a constant shares its numbers, so a sum takes linear memory. Past
 * the budget nothing is kept, and a score is asked of the facts as they are by then.
 */
public final class PairScores {
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private final Score.Pair pair;
  private final ToIntFunction<Row> function;
  private final Environment environment;
  private final Side first;
  private final Side second;
  private long bytes;
  private boolean kept = true;

  /** By slot, the two halves of a score's distance from the least. */
  private record Line(int least, char[] low, char @Nullable [] high) {
    int at(int slot) {
      return least + (high == null ? low[slot] : high[slot] << Character.SIZE | low[slot]);
    }
  }

  private static final class Side {
    final Table table;
    Line[] lines = {};
    Line last = new Line(0, new char[0], null);
    long filled;

    Side(Table table) {
      this.table = table;
    }
  }

  PairScores(Score.Pair pair, World world) {
    this.pair = pair;
    environment = world.environment();
    function = pair.binder().apply(environment.host());
    first = new Side(world.tableAt(pair.first()));
    second = new Side(world.tableAt(pair.second()));
  }

  public Score.Pair pair() {
    return pair;
  }

  /** Tells whether a pair's score is still that of its own time. */
  public boolean isKept() {
    return kept;
  }

  /** Returns the score of two entries that have lived at one time. */
  public long of(Entry earlier, Entry later) {
    int score = kept ? keptScore(earlier, later) : ask(earlier, later);
    return score == UNKNOWN ? Scores.UNKNOWN : score;
  }

  private int keptScore(Entry earlier, Entry later) {
    return earlier.born >= later.born
        ? first.lines[earlier.slot].at(later.slot)
        : second.lines[later.slot].at(earlier.slot);
  }

  private int ask(Entry earlier, Entry later) {
    try {
      return function.applyAsInt(
          new Row(earlier.fact(), pair.second(), later.fact().value(), null));
    } catch (RuntimeException e) {
      // It is an error only if the pair is in a match, and the host will then ask again.
      return UNKNOWN;
    }
  }

  /**
   * Has the facts scored again whose score with one of a few others has changed since the last
   * time. That finds every change of a sum, and most of any other function.
   */
  void reread(long now) {
    if (!kept) {
      return;
    }
    Domain earlier = settled(first, now);
    Domain later = settled(second, now);
    for (int i = 0; i < earlier.size(); i++) {
      Entry entry = earlier.get(i);
      if (anyOfFew(later, other -> isOutdated(entry, other))) {
        first.table.revise(entry);
      }
    }
    for (int i = 0; i < later.size(); i++) {
      Entry entry = later.get(i);
      if (anyOfFew(earlier, other -> isOutdated(other, entry))) {
        second.table.revise(entry);
      }
    }
  }

  private static Domain settled(Side side, long now) {
    return side.table
        .all()
        .filter(
            entry -> entry.born < now && entry.number < side.filled && entry.died == Entry.ALIVE);
  }

  private static boolean anyOfFew(Domain entries, Predicate<Entry> test) {
    int last = entries.size() - 1;
    return last >= 0
        && (test.test(entries.get(0))
            || test.test(entries.get(last / 2))
            || test.test(entries.get(last)));
  }

  private boolean isOutdated(Entry earlier, Entry later) {
    return keptScore(earlier, later) != ask(earlier, later);
  }

  /** Scores the new pairs. After a pause it can be called again. */
  void fill() {
    fill(first, second);
    fill(second, first);
    if (!kept) {
      close();
    }
  }

  private void fill(Side side, Side opposite) {
    Domain all = side.table.all();
    for (int index = all.numberedBelow(side.filled); kept && index < all.size(); index++) {
      environment.pauseIfAsked();
      Entry entry = all.get(index);
      if (side.lines.length <= entry.slot) {
        side.lines = Arrays.copyOf(side.lines, 2 * entry.slot + 2);
      }
      Line line = line(entry, side, opposite);
      side.lines[entry.slot] = line;
      side.filled = entry.number + 1;
      long more = line.low == side.last.low ? 0 : sizeOf(line);
      side.last = line;
      bytes += more;
      kept = environment.claim(more) || recount();
    }
  }

  /** Stops counting the lines that newer ones have replaced, and tells whether the rest fit. */
  private boolean recount() {
    long held = 0;
    for (Side side : new Side[] {first, second}) {
      held +=
          Arrays.stream(side.lines)
              .filter(line -> line != null)
              .map(line -> new Line(0, line.low, line.high))
              .distinct()
              .mapToLong(PairScores::sizeOf)
              .sum();
    }
    long freed = bytes - held;
    bytes = held;
    return environment.claim(-freed);
  }

  private static long sizeOf(Line line) {
    return (long) Character.BYTES * line.low.length * (line.high == null ? 1 : 2);
  }

  private Line line(Entry entry, Side side, Side opposite) {
    Domain others = opposite.table.all();
    // Of two entries that are born together, that of the earlier variable has the score.
    int count = others.bornBy(side == first ? entry.born : entry.born - 1);
    int[] scores = new int[count];
    int least = Integer.MAX_VALUE;
    int slots = 0;
    for (int i = 0; i < count; i++) {
      Entry other = others.get(i);
      if (other.died > entry.born) {
        scores[i] = side == first ? ask(entry, other) : ask(other, entry);
        least = Math.min(least, scores[i]);
        slots = Math.max(slots, other.slot + 1);
      }
    }
    char[] low = new char[slots];
    char[] high = null;
    for (int i = 0; i < count; i++) {
      Entry other = others.get(i);
      if (other.died > entry.born) {
        int distance = scores[i] - least;
        low[other.slot] = (char) distance;
        if (distance >>> Character.SIZE != 0) {
          high = high != null ? high : new char[slots];
          high[other.slot] = (char) (distance >>> Character.SIZE);
        }
      }
    }
    boolean same = Arrays.equals(low, side.last.low) && Arrays.equals(high, side.last.high);
    return same ? new Line(least, side.last.low, side.last.high) : new Line(least, low, high);
  }

  void close() {
    environment.claim(-bytes);
    bytes = 0;
    first.lines = new Line[0];
    second.lines = first.lines;
  }
}
