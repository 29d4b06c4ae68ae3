package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One version of a fact, with the keys that it had. It lives from {@code born} until it dies. */
public final class Entry {
  static final long ALIVE = Long.MAX_VALUE;

  private Row fact;
  private final @Nullable Object value;
  private final Entry origin;
  private final @Nullable Object cause;
  private final long announced;
  final long number;
  final long born;
  final long[] bits;
  final @Nullable Object @Nullable [] objects;

  // Owned by Table.
  long died = ALIVE;

  /** Whether it has died by a move in the order, which leaves all else as it was. */
  boolean moved;

  /** A small number that no other entry of its table has, while that keeps this one. */
  int slot;

  @Nullable Entry previous;
  @Nullable Entry latest;
  long disturbed;

  // Owned by the run of joins that has its table.
  private boolean endsAllRows;

  Entry(
      Row fact,
      @Nullable Entry previous,
      @Nullable Object cause,
      long number,
      long born,
      long announced,
      long[] bits,
      @Nullable Object @Nullable [] objects) {
    this.fact = fact;
    value = fact.value();
    this.previous = previous;
    this.cause = cause;
    this.number = number;
    this.born = born;
    this.announced = announced;
    this.bits = bits;
    this.objects = objects;
    origin = previous == null ? this : previous.origin;
    origin.latest = this;
    if (previous == null || bits != previous.bits) {
      origin.disturbed = born;
    }
  }

  /** Returns the fact, as a row in which only its own position is bound. */
  public Row fact() {
    return fact;
  }

  /** Replaces a row that was only lent, and of which nothing but the position can be read. */
  public void setFact(Row own) {
    own.moveTo(fact.position());
    fact = own;
  }

  /** Returns the value of its fact, and spares a visit to that. */
  public @Nullable Object value() {
    return value;
  }

  /** Returns the first version, which stands for the fact. */
  public Entry origin() {
    return origin;
  }

  /** Returns the present version, or null if the fact has been deleted. */
  public @Nullable Entry latest() {
    Entry last = last();
    return last.isDeletion() ? null : last;
  }

  /** Returns the present version, or the one that marks the fact's deletion. */
  public Entry last() {
    return requireNonNull(origin.latest);
  }

  public boolean isDeletion() {
    return died == born;
  }

  /** Tells whether the update that made it has ended all rows of its fact, to make them anew. */
  public boolean endsAllRows() {
    return endsAllRows;
  }

  public void setEndsAllRows() {
    endsAllRows = true;
    origin.disturbed = born;
  }

  /** Tells whether its fact has come, gone, changed a key or ended all its rows after a time. */
  public boolean isDisturbedAfter(long time) {
    return origin.disturbed > time;
  }

  /** Drops the earlier versions that fail a test, which is asked of the newer ones first. */
  public void retainPrevious(Predicate<Entry> keeps) {
    Entry kept = this;
    for (Entry version = previous; version != null; version = version.previous) {
      if (keeps.test(version)) {
        kept.previous = version;
        kept = version;
      }
    }
    kept.previous = null;
  }

  /**
   * Returns the version before this one. Those before that are kept while a search may need them.
   */
  public @Nullable Entry previous() {
    return previous;
  }

  /** Returns this version or the earlier one that lived at a time, or null if none did. */
  public @Nullable Entry at(long time) {
    Entry version = this;
    while (version != null && version.born > time) {
      version = version.previous;
    }
    return version;
  }

  public @Nullable Object cause() {
    return cause;
  }

  /** Returns its place in its table, which rises with the time of birth. */
  public long number() {
    return number;
  }

  public long born() {
    return born;
  }

  /** Returns the time of the fact's last insert or update. A move in the order is neither. */
  public long announced() {
    return announced;
  }

  public long bits(int column) {
    return bits[column];
  }

  public @Nullable Object object(int column) {
    return objects == null ? null : objects[column];
  }

  /** Tells whether two versions of a fact are known to have the same keys, as have all between. */
  public boolean hasKeysOf(Entry other) {
    return bits == other.bits;
  }

  /** Tells whether it lived at any time between two, both included. */
  public boolean lives(long from, long to) {
    return born <= to && died > from;
  }
}
