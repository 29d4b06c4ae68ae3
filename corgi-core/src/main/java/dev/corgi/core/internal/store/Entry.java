package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** One version of a fact. The first version also stands for the fact itself. */
public class Entry {
  /** The time of death of an entry that is current. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Fills the position of a condition that holds and binds nothing. */
  public static final Entry UNIT = new Entry("unit", null, 0, 0);

  /** The order in which entries joined their collection. */
  public static final Comparator<Entry> ARRIVAL =
      (a, b) -> a.born != b.born ? Long.compare(a.born, b.born) : Integer.compare(a.rank, b.rank);

  static final int PURGED = -1;

  final long born;
  final int rank;
  final Entry origin;
  long died = NEVER;
  int slot;
  @Nullable Object cause;

  // Kept on the origin only, so that letting go of a fact takes one write.
  @Nullable Object value;
  @Nullable Entry latest;
  int versions = 1;

  /** Creates the first version of a fact. */
  protected Entry(Object value, @Nullable Object cause, long born, int rank) {
    this.value = value;
    this.cause = cause;
    this.born = born;
    this.rank = rank;
    this.origin = this;
    this.latest = this;
  }

  /** Creates a later version of a fact. */
  protected Entry(long born, int rank, Entry previous, @Nullable Object cause) {
    this.cause = cause;
    this.born = born;
    this.rank = rank;
    this.origin = previous.origin;
  }

  /** Returns the fact, which must not have been purged. */
  public final Object value() {
    return requireNonNull(origin.value);
  }

  /** Replaces the object that every version of this fact stands for. */
  public final void setValue(Object value) {
    origin.value = value;
  }

  /** Returns the host's note of what made this version, or of what deleted the fact. */
  public final @Nullable Object cause() {
    return cause;
  }

  public final void setCause(@Nullable Object newCause) {
    cause = newCause;
  }

  public final Entry origin() {
    return origin;
  }

  /** Returns the current version, or null once the fact is deleted. */
  public final @Nullable Entry latest() {
    return origin.latest;
  }

  public final long born() {
    return born;
  }

  public final long died() {
    return died;
  }

  public final int slot() {
    return slot;
  }

  public final boolean isPurged() {
    return slot == PURGED;
  }

  /** Tells whether this was the current version at a time, of a fact that still exists. */
  public final boolean isVisibleAt(long time) {
    return born <= time && (died == NEVER || (time < died && origin.latest != null));
  }

  @Override
  public final int hashCode() {
    return (int) born * 0x9E3779B1 + rank;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return this == other;
  }
}
