package dev.corgi.core.internal.network;

/** The memo of an accumulate's prefix, whose members may have been counted and not stored. */
public interface CountedMembers {
  /** Makes the members the prefix's children, if they are not yet. */
  void store();
}
