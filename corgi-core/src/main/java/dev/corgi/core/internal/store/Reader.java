package dev.corgi.core.internal.store;

/** Something that looks at a collection's past, and so keeps dead entries from being purged. */
public interface Reader {
  /** Tells whether an entry that has died must still be kept. */
  boolean needs(FactCollection collection, Entry dead);

  /** Tells whether an unfinished iterator reads a time from {@code from} to before {@code to}. */
  boolean replays(long from, long to);

  /** Tells whether an unfinished iterator reads the keys of a column. */
  default boolean replays(Column column) {
    return false;
  }
}
