package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The collection of one variable: the versions of its facts, with a column for each key. */
public final class Table {
  private final World world;
  private final int position;
  private final boolean joined;
  private final List<Key> keys = new ArrayList<>();
  private final BitSet rereadable = new BitSet();
  private final KeyValue value = new KeyValue();
  private Domain all = new Domain();

  /** The entries that have died, in that order. */
  private final List<Departure> departures = new ArrayList<>(0);

  private final Deque<Integer> freeSlots = new ArrayDeque<>(0);
  private int slots;
  private long numbers;
  private long changed;
  private long workAtTrim;
  private int size;

  /** Whether it has ever had a key that is not decisive. */
  private boolean doubted;

  /** The end of an entry, by an update or a delete, or by a key that was reread. */
  private record Departure(Entry entry, @Nullable Object cause, boolean announced) {}

  Table(World world, int position, boolean joined) {
    this.world = world;
    this.position = position;
    this.joined = joined;
  }

  /** Tells whether its facts are part of the matches, and not of a test or a fold. */
  public boolean isJoined() {
    return joined;
  }

  public int columns() {
    return keys.size();
  }

  /** Returns the column of a key. All are asked for before the first fact comes. */
  int column(Key key, boolean hashed) {
    if (!keys.contains(key)) {
      rereadable.set(keys.size(), !hashed && !key.isConstant());
      keys.add(key);
    }
    return keys.indexOf(key);
  }

  /** Returns its entries, dead ones among them. The object is replaced when those are dropped. */
  public Domain all() {
    return all;
  }

  /** Returns how many facts it has now. */
  public int size() {
    return size;
  }

  /** Returns the time of the last insert, update or delete. */
  public long changed() {
    return changed;
  }

  /** Adds a fact, and returns the entry that stands for it. */
  public Entry insert(Row fact, @Nullable Object cause) {
    changed = world.change();
    size++;
    return read(fact, null, cause, changed, null);
  }

  /**
   * Adds a fact that the host has had for a while.
   *
   * @param seen whether it counts as unchanged since before this table's time began
   * @param hashed by column, the values of keys that were hashed before
   */
  public Entry adopt(Row fact, boolean seen, @Nullable KeyValue @Nullable [] hashed) {
    changed = world.change();
    size++;
    return read(fact, null, fact.cause(), seen ? 0 : changed, hashed);
  }

  /**
   * Has an empty table adopt the facts of a sheet, with the keys that they have now. Each gets its
   * entry when something first reads that, with a row that is only lent.
   */
  public void adoptAll(Sheet sheet) {
    long time = world.change();
    Sheet.Strip[] strips = new Sheet.Strip[keys.size()];
    Arrays.setAll(strips, column -> sheet.read(keys.get(column), position));
    doubted = Arrays.stream(strips).anyMatch(Sheet.Strip::doubted);
    Row lent = new Row(null, position, null, null);
    all = new Domain(sheet.size(), fact -> sheet.entry(fact, lent, strips, time));
    changed = time;
    size = sheet.size();
    slots = size;
    numbers = size;
  }

  public void update(Entry origin, @Nullable Object cause) {
    Entry old = end(origin, cause);
    Entry fresh = read(old.fact(), old, cause, changed, null);
    for (int column = 0; column < keys.size() && !fresh.hasKeysOf(old); column++) {
      if (KeyValue.isSameMutable(old.object(column), fresh.object(column))) {
        // The old entry has changed its place in any order, so the mappings must go.
        all = all.filter(entry -> true);
      }
    }
  }

  public void delete(Entry origin, @Nullable Object cause) {
    end(origin, cause);
    origin.latest = null;
    size--;
  }

  private Entry end(Entry origin, @Nullable Object cause) {
    changed = world.change();
    Entry old = requireNonNull(origin.latest);
    old.died = changed;
    departures.add(new Departure(old, cause, true));
    return old;
  }

  private Entry read(
      Row fact,
      @Nullable Entry old,
      @Nullable Object cause,
      long announced,
      @Nullable KeyValue @Nullable [] hashed) {
    fact.moveTo(position);
    long[] bits = new long[keys.size()];
    @Nullable Object[] objects = null;
    boolean same = old != null;
    for (int column = 0; column < bits.length; column++) {
      KeyValue known = hashed == null ? null : hashed[column];
      if (known != null) {
        value.set(known.bits(), known.object());
      } else if (old != null && announced < world.now() && !rereadable.get(column)) {
        value.set(old.bits[column], old.object(column));
      } else {
        value.read(keys.get(column), fact);
      }
      bits[column] = value.bits();
      if (value.object() != null) {
        objects = objects != null ? objects : new Object[bits.length];
        objects[column] = value.object();
        doubted = doubted || !KeyValue.isDecisive(value.object());
      }
      same = same && old != null && value.object() != KeyValue.ODD && isRead(old, column);
    }
    return add(
        old != null && same
            ? new Entry(fact, old, cause, numbers++, world.now(), announced, old.bits, old.objects)
            : new Entry(fact, old, cause, numbers++, world.now(), announced, bits, objects));
  }

  private Entry add(Entry entry) {
    entry.slot = freeSlots.isEmpty() ? slots++ : freeSlots.pop();
    all.add(entry);
    return entry;
  }

  /** Tells whether an entry has the value that was read last. */
  private boolean isRead(Entry entry, int column) {
    return value.isSame(entry.bits[column], entry.object(column));
  }

  /** Tells whether a column is read only when its fact is inserted or updated. */
  boolean isFixed(int column) {
    return !rereadable.get(column);
  }

  boolean mayBeStale() {
    return !rereadable.isEmpty() && all.bornBy(world.now() - 1) > 0;
  }

  /** Reads the keys that may have changed unannounced again, and reports those that have. */
  void reread(Domain some, Consumer<Key> stale) {
    for (int i = 0, count = rereadable.isEmpty() ? 0 : some.bornBy(world.now() - 1);
        i < count;
        i++) {
      Entry entry = some.get(i);
      for (int column = rereadable.nextSetBit(0);
          column >= 0 && entry.died == Entry.ALIVE;
          column = rereadable.nextSetBit(column + 1)) {
        value.read(keys.get(column), entry.fact());
        if (!isRead(entry, column)) {
          // The hash of a mutable object may have changed with an update of another fact.
          if (KeyValue.isDecisive(value.object()) && KeyValue.isDecisive(entry.object(column))) {
            stale.accept(keys.get(column));
          }
          revise(entry);
        }
      }
    }
  }

  /** Gives a fact a new version, which does not count as an update. */
  void revise(Entry entry) {
    entry.died = world.now();
    departures.add(new Departure(entry, null, false));
    read(entry.fact(), entry, entry.cause(), entry.announced(), null);
  }

  /** Tells whether keys alone say how every fact compares, now and later. */
  public boolean isDecisive() {
    for (int i = 0; doubted && i < all.size; i++) {
      Object[] objects = all.get(i).objects;
      for (int column = 0; objects != null && column < objects.length; column++) {
        if (objects[column] != null && !KeyValue.isDecisive(objects[column])) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the entries that an insert or an update made at a time. */
  public Domain arrivals(long time) {
    int start = all.bornBy(time - 1);
    int end = all.bornBy(time);
    Domain arrivals = new Domain();
    for (int i = start; i < end; i++) {
      if (all.get(i).announced() == time) {
        arrivals.add(all.get(i));
      }
    }
    return arrivals;
  }

  /** Gives the entries that an update or a delete ended at a time, each with the cause. */
  public void departures(long time, BiConsumer<Entry, @Nullable Object> action) {
    for (int i = diedBy(time - 1);
        i < departures.size() && departures.get(i).entry.died == time;
        i++) {
      if (departures.get(i).announced) {
        action.accept(departures.get(i).entry, departures.get(i).cause);
      }
    }
  }

  private int diedBy(long time) {
    int low = 0;
    int high = departures.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (departures.get(middle).entry.died <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Drops the entries that died by a time, if they are many, or searches have paid for it. */
  void trim(long time, Environment environment) {
    int dead = departures.size() > environment.tuning().slack() ? diedBy(time) : 0;
    boolean paid = environment.work() - workAtTrim > 16L * all.size;
    if (dead > environment.tuning().slack() && (2 * dead >= all.size || paid)) {
      workAtTrim = environment.work();
      for (int i = 0; i < all.size; i++) {
        Entry entry = all.get(i);
        if (entry.born <= time && entry.previous != null) {
          entry.previous.previous = null;
        }
      }
      all = all.filter(entry -> entry.died > time);
      departures.subList(0, dead).forEach(departure -> freeSlots.push(departure.entry.slot));
      departures.subList(0, dead).clear();
      ((ArrayList<?>) departures).trimToSize();
    }
  }
}
