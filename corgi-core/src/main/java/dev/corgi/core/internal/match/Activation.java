package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/** A complete match that exists as an object: it is pending, or its host has asked to keep it. */
public final class Activation extends Row {
  enum State {
    PENDING,
    /** Taken by the host, which has not released it. */
    KEPT,
    /** Released, and remembered only until the batches that also hold it have passed. */
    SPENT,
    CANCELLED
  }

  State state = State.PENDING;
  long since;
  long until;

  /** Equal for matches that differ only in their last entry, and were found one after another. */
  long family;

  /** The time of the last evaluation before the host took this match. */
  long takenAt;

  /** Set while a later batch may hold this match although the host has had it since. */
  boolean guards;

  private final Stage[] stages;
  private @Nullable Object attachment;

  Activation(Stage[] stages, Entry[] entries) {
    super(entries);
    this.stages = stages;
  }

  /** Returns the entries by position. The array must not be changed. */
  public Entry[] entries() {
    return entries;
  }

  public long family() {
    return family;
  }

  /** Returns what made a position hold, or null if it only follows those before it. */
  public @Nullable Object cause(int position) {
    return stages[position].cause(entries);
  }

  /** Tells whether some fact or condition of this match is new, and not merely updated. */
  public boolean hasNewMember() {
    for (int position = 0; position < entries.length; position++) {
      if (stages[position].firstStamp(entries[position]) > since) {
        return true;
      }
    }
    return false;
  }

  public boolean isCancelled() {
    return state == State.CANCELLED;
  }

  public @Nullable Object attachment() {
    return attachment;
  }

  public void attach(@Nullable Object newAttachment) {
    attachment = newAttachment;
  }
}
