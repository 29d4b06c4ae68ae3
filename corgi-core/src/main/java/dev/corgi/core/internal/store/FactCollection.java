package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The candidates of a variable: versioned entries in reused slots. */
public final class FactCollection {
  /** The slot of a derived entry that is known only to its owner. */
  private static final int UNLISTED = Integer.MAX_VALUE;

  /** A graveyard this small is swept at every chance; a larger one when it has doubled. */
  private static final int SMALL_GRAVEYARD = 16;

  private static final int MIN_SLOTS_TO_SHRINK = 256;
  private static final int[] NO_SLOTS = {};

  private final Clock clock;
  private final Bag entries = new Bag(0);
  private final ArrayList<Entry> graveyard = new ArrayList<>();
  private final List<Reader> readers = new ArrayList<>();
  // Columns come last, because mappings find an entry through its keys.
  private final ArrayList<SlotData> data = new ArrayList<>();
  private int[] freeSlots = NO_SLOTS;
  private int freeCount;
  private int slots;
  private int size;
  private int nextRank;
  private long changed;
  private long lastBirth;
  private long forgotten;
  private int sweepAt;
  private int keyMoves;
  private @Nullable Places places;

  public FactCollection(Clock clock) {
    this.clock = clock;
  }

  /** Returns the number of current entries. */
  public int size() {
    return size;
  }

  /** Returns an upper bound on the slots in use. */
  public int slots() {
    return slots;
  }

  /** Returns the time of the last insert, update or delete. */
  public long changed() {
    return changed;
  }

  public void view(Slice out) {
    entries.view(out);
  }

  /** Shows the entries born after a time, dead ones included. */
  public Slice bornAfter(long time) {
    Slice slice = new Slice();
    entries.view(slice);
    slice.keepBornIn(time, Entry.NEVER);
    return slice;
  }

  /** Tells whether some entry, which may be dead, was born at or before a time. */
  public boolean hasBornBy(long time) {
    return !entries.isEmpty() && entries.first().born <= time;
  }

  public boolean hasBornAfter(long time) {
    return lastBirth > time;
  }

  /** Returns a bound on births that says as much, and that spares a search where it can. */
  public long bornUpTo(long time) {
    return time >= lastBirth ? Entry.NEVER : time;
  }

  /** Lists the entries that are visible at a time, in arrival order. */
  public List<Entry> visibleAt(long time) {
    Slice all = new Slice();
    entries.view(all);
    List<Entry> visible = new ArrayList<>(size);
    for (int i = all.from; i < all.to; i++) {
      if (all.items[i].isVisibleAt(time)) {
        visible.add(all.items[i]);
      }
    }
    return visible;
  }

  public void reserve(int inserts) {
    entries.reserve(inserts);
  }

  public Entry insert(Object value, @Nullable Object cause) {
    Entry entry = new Entry(value, cause, clock.now(), nextRank());
    add(entry);
    return entry;
  }

  /** Begins a new version of a fact. */
  public void update(Entry fact, @Nullable Object cause) {
    replace(new Entry(clock.now(), nextRank(), fact, cause));
  }

  public void delete(Entry fact, @Nullable Object cause) {
    delete(fact, cause, clock.now());
  }

  /** Deletes a fact between two evaluations, so that the next one sees it go. */
  public void deleteAtNextTick(Entry fact) {
    delete(fact, null, clock.now() + 1);
  }

  /** Deletes a fact at a time that is not before any earlier death. */
  public void delete(Entry fact, @Nullable Object cause, long time) {
    Entry last = requireNonNull(fact.latest());
    bury(last, time);
    last.cause = cause;
    last.origin.latest = null;
  }

  /** Moves a fact to the end of the order in which small batches are sorted, as no change. */
  public void moveToEnd(Entry fact) {
    if (places == null) {
      places = attach(new Places());
    }
    places.set(requireNonNull(fact.latest()), nextRank());
  }

  /** Returns a number that grows along that order. */
  public int placeOf(Entry entry) {
    return places == null ? entry.rank : places.of(entry);
  }

  /** Returns the rank for an entry that the caller creates itself. */
  public int nextRank() {
    // Only the order within a tick is essential, so a new tick may start the ranks again.
    if (nextRank > Integer.MAX_VALUE / 2 && changed < clock.now()) {
      nextRank = 0;
    }
    return nextRank++;
  }

  /** Adds an entry that is born now. */
  public void add(Entry entry) {
    entry.slot = freeCount > 0 ? freeSlots[--freeCount] : slots++;
    entries.add(entry);
    size++;
    lastBirth = Math.max(lastBirth, entry.born);
    changed = Math.max(changed, entry.born);
  }

  /** Adds an entry that does not count as a change, and that no view shows. */
  public void addUnlisted(Entry entry) {
    entry.slot = UNLISTED;
  }

  /** Makes an entry that is born now the current version of its fact. */
  public void replace(Entry version) {
    bury(requireNonNull(version.latest()), version.born);
    version.origin.latest = version;
    version.origin.versions++;
    add(version);
  }

  private void bury(Entry entry, long time) {
    entry.died = time;
    graveyard.add(entry);
    size -= entry.slot == UNLISTED ? 0 : 1;
    changed = Math.max(changed, time);
  }

  /** Returns the dead entries that are not yet purged, in order of death. */
  public List<Entry> graveyard() {
    return graveyard;
  }

  /** Returns the index in the graveyard of the first entry that died after a time. */
  public int firstDeathAfter(long time) {
    int index = graveyard.size();
    while (index > 0 && graveyard.get(index - 1).died > time) {
      index--;
    }
    return index;
  }

  /** Returns a time up to which some entry was purged that a lagging reader had not yet seen. */
  public long forgotten() {
    return forgotten;
  }

  public void noteForgotten(Entry dead) {
    forgotten = Math.max(forgotten, dead.died);
  }

  public void addReader(Reader reader) {
    readers.add(reader);
  }

  public void removeReader(Reader reader) {
    readers.remove(reader);
  }

  /** Tells whether an unfinished iterator reads a time from {@code from} to before {@code to}. */
  public boolean isReplayed(long from, long to) {
    for (int i = 0; from < to && i < readers.size(); i++) {
      if (readers.get(i).replays(from, to)) {
        return true;
      }
    }
    return false;
  }

  boolean isReplayed(Column column) {
    for (int i = 0; i < readers.size(); i++) {
      if (readers.get(i).replays(column)) {
        return true;
      }
    }
    return false;
  }

  /** Counts the times that keys have changed in place. */
  public int keyMoves() {
    return keyMoves;
  }

  /** Brings entries into the cache with their keys, and returns a number that means nothing. */
  public long touch(Entry[] some, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += some[i].slot;
    }
    for (int d = 0; d < data.size(); d++) {
      if (data.get(d) instanceof Column column) {
        for (int i = 0; i < count; i++) {
          sum += column.peek(some[i].slot);
        }
      }
    }

    return sum;
  }

  /** Returns the column of a key, which all relations with an equal key share. */
  public Column column(Key key) {
    for (int i = 0; i < data.size(); i++) {
      if (data.get(i) instanceof Column column && column.key().equals(key)) {
        return column;
      }
    }
    Column column = new Column(this, key);
    data.add(column);
    return column;
  }

  /** Returns the shared hash mapping on some columns, brought up to date. */
  public HashMapping hashMapping(Column[] columns) {
    for (SlotData item : data) {
      if (item instanceof HashMapping mapping && mapping.isOn(columns)) {
        return mapping;
      }
    }
    return attach(new HashMapping(columns));
  }

  /** Returns the shared sorted mapping on a column. */
  public SortedMapping sortedMapping(Column column) {
    for (SlotData item : data) {
      if (item instanceof SortedMapping mapping && mapping.isOn(column)) {
        return mapping;
      }
    }
    return attach(new SortedMapping(column));
  }

  <T extends SlotData> T attach(T item) {
    data.add(0, item);
    return item;
  }

  void detach(SlotData item) {
    data.remove(item);
  }

  /** Empties the mappings, after keys have changed in place. They refill at their next use. */
  void resetMappings() {
    keyMoves++;
    clock.noteKeyMove();
    for (SlotData item : data) {
      if (item instanceof Mapping mapping) {
        mapping.reset();
      }
    }
  }

  /** Purges the dead entries that no reader needs. Amortised O(1) per death unless forced. */
  public void sweep(boolean force) {
    if (!graveyard.isEmpty() && (force || graveyard.size() >= sweepAt)) {
      purgeUnneeded();
    }
  }

  private void purgeUnneeded() {
    int count = graveyard.size();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      Entry dead = graveyard.get(i);
      if (isNeeded(dead)) {
        graveyard.set(kept++, dead);
      } else {
        purge(dead);
      }
    }
    for (int i = count - 1; i >= kept; i--) {
      graveyard.remove(i);
    }
    if (count > MIN_SLOTS_TO_SHRINK) {
      graveyard.trimToSize();
    }
    sweepAt = kept < SMALL_GRAVEYARD ? 0 : 2 * kept;
    if (slots > MIN_SLOTS_TO_SHRINK
        && slots > 4 * (slots - freeCount)
        && !isReplayed(0, Entry.NEVER)) {
      shrink();
    }
  }

  private boolean isNeeded(Entry dead) {
    for (int i = 0; i < readers.size(); i++) {
      if (readers.get(i).needs(this, dead)) {
        return true;
      }
    }
    return false;
  }

  private void purge(Entry dead) {
    int slot = dead.slot;
    dead.slot = Entry.PURGED;
    dead.cause = null;
    if (--dead.origin.versions == 0) {
      dead.origin.value = null;
    }
    if (slot == UNLISTED) {
      return;
    }
    for (int i = 0; i < data.size(); i++) {
      data.get(i).release(dead, slot);
    }
    entries.purged();
    if (freeCount == freeSlots.length) {
      freeSlots = Arrays.copyOf(freeSlots, 2 * freeCount + 4);
    }
    freeSlots[freeCount++] = slot;
  }

  /** Moves the survivors of a peak to the lowest slots. */
  private void shrink() {
    int used = slots - freeCount;

    Slice all = new Slice();
    entries.view(all);
    int taken = 0;
    for (int i = all.from; i < all.to; i++) {
      Entry entry = all.items[i];
      if (entry.slot >= used) {
        while (freeSlots[taken] >= used) {
          taken++;
        }
        int target = freeSlots[taken++];
        for (SlotData item : data) {
          item.move(entry.slot, target);
        }
        entry.slot = target;
      }
    }
    slots = used;
    freeCount = 0;
    freeSlots = NO_SLOTS;
    data.forEach(item -> item.truncate(used));
  }
}
