package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The collection of one variable: the versions of its facts, with a column for each key. */
public final class Table {
  /** The time of the facts that were there when the table was made. */
  public static final long ADOPTED = 1;

  private final RelationGraph graph;
  private final int position;
  private final boolean joined;
  private final List<Key> keys = new ArrayList<>();
  private final KeyValue value = new KeyValue();
  private Domain all = new Domain();

  /** The entries that have died, in that order. */
  private final ArrayList<Entry> dead = new ArrayList<>(0);

  /** Whether it has ever had a key that is not decisive. */
  private boolean doubted;

  private final Deque<Integer> freeSlots = new ArrayDeque<>(0);
  private int slots;
  private long numbers;
  private long changed;
  private long workAtTrim;
  private int size;

  Table(RelationGraph graph, int position, boolean joined) {
    this.graph = graph;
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

  private Entry add(Entry entry) {
    entry.slot = freeSlots.isEmpty() ? slots++ : freeSlots.pop();
    all.add(entry);
    return entry;
  }

  /** Tells whether an entry has the value that was read last. */
  private boolean isRead(Entry entry, int column) {
    return value.isSame(entry.bits[column], entry.object(column));
  }

  /** Returns the column of a key. All are asked for before the first fact comes. */
  public int column(Key key) {
    if (!keys.contains(key)) {
      keys.add(key);
    }
    return keys.indexOf(key);
  }

  public Key key(int column) {
    return keys.get(column);
  }

  /** Adds a fact, and returns the entry that stands for it. */
  public Entry insert(Row fact, @Nullable Object cause) {
    changed = graph.change();
    size++;
    return read(fact, null, cause, changed, null);
  }

  /**
   * Adds a fact that a node has had since before any change.
   *
   * @param filed by column, the keys that the node has filed it under
   */
  public Entry adopt(Row fact, @Nullable KeyValue @Nullable [] filed) {
    changed = ADOPTED;
    size++;
    return read(fact, null, fact.cause(), ADOPTED, filed);
  }

  /**
   * Has an empty table adopt the facts of a sheet, with the keys that they have now. Each gets its
   * entry when something first reads that, with a row that is only lent.
   */
  public void adoptAll(Sheet sheet) {
    Sheet.Strip[] strips = new Sheet.Strip[keys.size()];
    for (int column = 0; column < strips.length; column++) {
      strips[column] = sheet.read(keys.get(column), position, graph.environment());
      doubted |= strips[column].doubted();
    }
    Row lent = new Row(null, position, null, null);
    all = new Domain(sheet.size(), fact -> sheet.entry(fact, lent, strips, ADOPTED));
    changed = ADOPTED;
    size = sheet.size();
    slots = size;
    numbers = size;
  }

  /** Reads the keys of a fact again, and returns its new version. */
  public Entry update(Entry origin, @Nullable Object cause) {
    Entry old = end(origin);
    changed = old.died;
    Entry fresh = read(old.fact(), old, cause, changed, null);
    for (int column = 0; column < keys.size() && !fresh.hasKeysOf(old); column++) {
      if (KeyValue.isSameMutable(old.object(column), fresh.object(column))) {
        // The old entry has changed its place in any order, so the mappings must go.
        all = all.filter(entry -> true);
      }
    }
    return fresh;
  }

  /** Puts a fact behind the others. That does not count as an update. */
  public void moveLast(Entry origin) {
    Entry old = end(origin);
    old.moved = true;
    add(
        new Entry(
            old.fact(),
            old,
            old.cause(),
            numbers++,
            old.died,
            old.announced(),
            old.bits,
            old.objects));
  }

  /** Removes a fact, and returns the version that marks its deletion. */
  public Entry delete(Entry origin, @Nullable Object cause) {
    Entry old = end(origin);
    changed = old.died;
    size--;
    Entry deletion =
        new Entry(old.fact(), old, cause, numbers++, changed, changed, old.bits, old.objects);
    deletion.died = changed;
    old.origin().disturbed = changed;
    return deletion;
  }

  private Entry end(Entry origin) {
    Entry old = origin.last();
    old.died = graph.change();
    dead.add(old);
    return old;
  }

  private Entry read(
      Row fact,
      @Nullable Entry old,
      @Nullable Object cause,
      long time,
      @Nullable KeyValue @Nullable [] filed) {
    fact.moveTo(position);
    long[] bits = new long[keys.size()];
    @Nullable Object[] objects = null;
    boolean same = old != null;
    for (int column = 0; column < bits.length; column++) {
      KeyValue known = filed == null ? null : filed[column];
      if (known != null) {
        value.set(known.bits(), known.object());
      } else {
        value.read(keys.get(column), fact, graph.environment());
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
            ? new Entry(fact, old, cause, numbers++, time, time, old.bits, old.objects)
            : new Entry(fact, old, cause, numbers++, time, time, bits, objects));
  }

  /** Tells whether a fact has another key by now than an entry has recorded. */
  public boolean isStale(Entry entry, int column) {
    value.read(keys.get(column), entry.fact(), graph.environment());
    return !isRead(entry, column);
  }

  /** Tells whether keys alone have always said how every fact compares. */
  public boolean isDecisive() {
    return !doubted;
  }

  /** Returns the entries of a time whose fact has been inserted or updated after an earlier one. */
  public Domain arrivals(long since, long time) {
    Domain arrivals = new Domain();
    for (int i = changed > since ? all.bornBy(since) : all.size; i < all.size; i++) {
      Entry entry = all.get(i);
      if (entry.announced() > since && entry.lives(time, time)) {
        arrivals.add(entry);
      }
    }
    return arrivals;
  }

  /** Returns the entries of one time whose fact has been updated or deleted by a later one. */
  public List<Entry> departures(long since, long time) {
    List<Entry> departed = new ArrayList<>(0);
    for (int i = changed > since ? diedBy(since) : dead.size();
        i < dead.size() && dead.get(i).died <= time;
        i++) {
      Entry entry = dead.get(i);
      // The version of that very time may have been trimmed, if a move has replaced it.
      if (!entry.moved && entry.announced() <= since) {
        departed.add(entry);
      }
    }
    return departed;
  }

  /** Returns how many entries have died and are still listed. */
  public int deadCount() {
    return dead.size();
  }

  /** Most questions are about the last change, so it looks from the end, in growing strides. */
  private int diedBy(long time) {
    int high = dead.size();
    int low = high;
    for (int stride = 1; low > 0 && dead.get(low - 1).died > time; stride *= 2) {
      high = low - 1;
      low = Math.max(0, low - stride);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (dead.get(middle).died <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Tells whether the entries that died by a time are many, or searches have paid for a trim. */
  public boolean isWorthTrimming(long time) {
    Environment environment = graph.environment();
    int slack = environment.tuning().slack();
    int count = dead.size() > slack ? diedBy(time) : 0;
    return count > slack
        && (2 * count >= all.size || environment.work() - workAtTrim > 16L * all.size);
  }

  /** Stops listing the entries that died by a time. Searches that are open keep their own list. */
  public void trim(long time) {
    workAtTrim = graph.environment().work();
    all = all.filter(entry -> entry.died > time);
    List<Entry> gone = dead.subList(0, diedBy(time));
    gone.forEach(entry -> freeSlots.push(entry.slot));
    gone.clear();
    dead.trimToSize();
  }
}
