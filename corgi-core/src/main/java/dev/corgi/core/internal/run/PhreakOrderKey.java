package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Table;
import java.util.Arrays;

/**
 * Writes the place that Phreak would give a change of a row, as numbers to be sorted by.
 *
 * <p>PhreakJoinNode goes through fixed phases: deleted facts, deleted prefixes, updated facts,
 * updated prefixes, new facts, new prefixes. In each it takes its changes in the order of staging,
 * and meets the other side in the order of its memory, where an insert or an update goes last. So
 * the place of a row is its phase, then the places of its two parts, and that of a prefix is the
 * same again one node earlier, as of the evaluation that last changed it.
 *
 * <p>Each method takes a sign, which is -1 where an order is reversed.
 */
final class PhreakOrderKey {
  private final RowHistory row;
  private final Level[] path;
  private long[] key = new long[16];
  private int length;

  PhreakOrderKey(RowHistory row) {
    this.row = row;
    path = row.path;
  }

  /**
   * Returns the place of a row among the new ones, or the updated ones, that a taker gets at a
   * time.
   */
  long[] ofChange(int position, Taker taker, long time) {
    length = 0;
    staged(position, taker, time, 1);
    // Whoever asks knows which rows are new, and keys cannot tell that where there are other tests.
    return Arrays.copyOfRange(key, position == row.base ? 0 : 1, length);
  }

  /** The same for a row that has ended since the taker's evaluation before. */
  long[] ofDeletion(int position, Taker taker, long time) {
    length = 0;
    deleted(position, taker, taker.times().before(time), time, 1);
    return Arrays.copyOf(key, length);
  }

  private void put(int sign, long number) {
    if (length == key.length) {
      key = Arrays.copyOf(key, 2 * length);
    }
    key[length++] = sign * number;
  }

  private void putFact(int sign, int position, long time) {
    put(sign, row.at(position, time).number());
  }

  /** Its place in a taker's memory, as of a time. */
  private void stored(int position, Taker taker, long time, int sign) {
    if (position == row.base) {
      putFact(sign, position, time);
      return;
    }
    long taken = taker.times().atOrAfter(row.lastChange(position, time));
    put(sign, taken);
    if (taken == Table.ADOPTED) {
      put(sign, requireNonNull(taker.ranks().get(row.factsUpTo(position))));
    } else {
      staged(position, taker, taken, sign);
    }
  }

  /** Its place among the changes that a taker has taken at a time: updates come before inserts. */
  private void staged(int position, Taker taker, long time, int sign) {
    if (position == row.base) {
      putFact(sign, position, time);
      return;
    }
    boolean isNew = !row.lasted(position, taker.times().before(time), time);
    long change = stagedAt(position, taker, time);
    put(sign, isNew ? 1 : 0);
    if (taker.reversed()) {
      put(sign, change);
      made(position, change, -sign);
    } else {
      put(-sign, change);
      put(sign, !isNew && isUnseen(position, change) ? 0 : 1);
      made(position, change, sign);
    }
  }

  /**
   * Returns the evaluation that put a row where a taker finds it. A later update moves it, except
   * in a peer's list, once the first taker has seen it.
   */
  long stagedAt(int position, Taker taker, long time) {
    long since = taker.times().before(time);
    long change = row.lastChange(position, time);
    while (!taker.reversed()
        && path[position].firstTaker != null
        && row.lasted(position, path[position].times().before(change), change)
        && !isUnseen(position, change)
        && row.lastChange(position, change - 1) > since) {
      change = row.lastChange(position, change - 1);
    }
    return change;
  }

  private boolean isUnseen(int position, long time) {
    Timeline first = path[position].firstTaker;
    return first != null && !row.lasted(position, first.before(time), time);
  }

  /** Its place among the rows that its own node has made or updated at a time. */
  private void made(int position, long time, int sign) {
    Taker node = path[position].taker;
    long since = node.times().before(time);
    boolean prefixChanged = row.lastChange(position - 1, time) > since;
    boolean prefixIsNew = prefixChanged && !row.lasted(position - 1, since, time);
    boolean factIsNew = row.at(position, time).origin().born() > since;
    put(sign, prefixIsNew ? 3 : factIsNew ? 2 : prefixChanged ? 1 : 0);
    if (prefixIsNew || (prefixChanged && !factIsNew)) {
      staged(position - 1, node, time, sign);
      putFact(sign, position, time);
    } else {
      putFact(sign, position, time);
      stored(position - 1, node, time, sign);
    }
  }

  /** Returns the evaluation at which a node ended the row that it had at a time. */
  private long deletedAt(int position, long from, long to) {
    if (position == row.base) {
      Entry last = row.at(position, to);
      return last.isDeletion() ? path[position].times().atOrAfter(last.born()) : Timeline.NEVER;
    }
    long byPrefix = path[position].times().atOrAfter(deletedAt(position - 1, from, to));
    return Math.min(byPrefix, row.firstFailure(position, from, to));
  }

  private void deleted(int position, Taker taker, long from, long to, int sign) {
    if (position == row.base) {
      putFact(sign, position, to);
      return;
    }
    // If no key has ended it, a condition without keys has, just now.
    long time = Math.min(to, deletedAt(position, from, to));
    put(taker.reversed() ? sign : -sign, time);
    int within = taker.reversed() ? -sign : sign;
    Taker node = path[position].taker;
    long since = node.times().before(time);
    Timeline first = path[position].firstTaker;
    if (first != null && !taker.reversed()) {
      put(sign, row.lasted(position, first.before(time), since) ? 1 : 0);
    }
    Entry fact = row.at(position, time);
    if (fact.isDeletion()) {
      put(within, 0);
      putFact(within, position, time);
      stored(position - 1, node, since, within);
    } else if (deletedAt(position - 1, from, to) <= time) {
      put(within, 1);
      deleted(position - 1, node, from, to, within);
      putFact(within, position, time - 1);
    } else if (row.endsAllRows(position, time) || row.lastChange(position - 1, time) <= since) {
      put(within, 2);
      putFact(within, position, time);
      stored(position - 1, node, time, within);
    } else {
      put(within, 3);
      staged(position - 1, node, time, within);
      put(within, row.keysHold(position, time, path[position].hashed()) ? 1 : 0);
      putFact(within, position, time);
    }
  }
}
