package dev.corgi.core.internal.match;

import org.jspecify.annotations.Nullable;

/** A host's refusal of new matches, as it stood when their batch was taken. */
public interface Veto {
  boolean rejects(Activation match);

  /** Tells whether every match whose newest change has this cause would be rejected. */
  boolean rejectsAllCausedBy(@Nullable Object cause);
}
