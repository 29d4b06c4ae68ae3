package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest cause of each match of a path, as Tuple.findMostRecentPropagationContext would:
 * a position without a fact handle counts only if it is last, or through a later one that inherits
 * from it. The work for a prefix is kept, because the next match mostly has the same.
 */
final class NewestCause {
  private final boolean[] hasHandle;
  private long family;
  private @Nullable Object inherited;
  private @Nullable Object newest;
  private long newestNumber;

  NewestCause(boolean[] hasHandle) {
    this.hasHandle = hasHandle;
  }

  @Nullable Object of(Activation match) {
    int last = match.entries().length - 1;
    if (match.family() != family) {
      readPrefix(match, last);
    }
    Object own = match.cause(last);
    Object cause = own != null ? own : inherited;
    return cause != null && Cause.contextOf(cause).getPropagationNumber() >= newestNumber
        ? cause
        : newest;
  }

  private void readPrefix(Activation match, int length) {
    Object handedOn = null;
    Object best = null;
    long bestNumber = -1;
    for (int position = 0; position < length; position++) {
      Object own = match.cause(position);
      handedOn = own != null ? own : handedOn;
      if (handedOn != null && hasHandle[position]) {
        long number = Cause.contextOf(handedOn).getPropagationNumber();
        if (number >= bestNumber) {
          best = handedOn;
          bestNumber = number;
        }
      }
    }
    family = match.family();
    inherited = handedOn;
    newest = best;
    newestNumber = bestNumber;
  }
}
