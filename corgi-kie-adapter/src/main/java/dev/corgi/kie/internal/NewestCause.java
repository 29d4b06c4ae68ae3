package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;
/**
 * Finds the newest cause of each match of a path, as Tuple.findMostRecentPropagationContext would:
 * a position without a fact handle counts only if it is last, or through a later one that inherits
 * from it. The work for a prefix is kept, because the next match mostly has the same.
 */
final class NewestCause {
  private final boolean[] hasHandle;
  private Entry @Nullable [] prefix;
  private long until;
  private @Nullable Object inherited;
  private @Nullable Object newest;
  private long newestNumber;

  NewestCause(boolean[] hasHandle) {
    this.hasHandle = hasHandle;
  }

  @Nullable Object of(Activation match) {
    Entry[] row = match.entries();
    int last = row.length - 1;
    if (!hasPrefixOf(match, last)) {
      readPrefix(match, last);
    }
    Object own = match.cause(last);
    Object cause = own != null ? own : inherited;
    return cause != null && Cause.contextOf(cause).getPropagationNumber() >= newestNumber
        ? cause
        : newest;
  }

  private boolean hasPrefixOf(Activation match, int length) {
    Entry[] known = prefix;
    if (known == null || until != match.until()) {
      return false;
    }
    for (int position = length - 1; position >= 0; position--) {
      if (known[position] != match.entries()[position]) {
        return false;
      }
    }
    return true;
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
    prefix = match.entries();
    until = match.until();
    inherited = handedOn;
    newest = best;
    newestNumber = bestNumber;
  }
}
