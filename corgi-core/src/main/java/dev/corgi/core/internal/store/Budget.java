package dev.corgi.core.internal.store;

/** The room that the bit matrices of one memory may take together. */
public final class Budget {
  private final long limit;
  private long used;

  public Budget(long limit) {
    this.limit = limit;
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used;
  }

  void add(long bytes) {
    used += bytes;
  }
}
